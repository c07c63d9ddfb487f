// The input language of pifra. Statements have no terminator and letter case means nothing.
//
// A match takes in all that follows it, up to the closing parenthesis. Here it is a link like any
// other, so that only parentheses recurse; the reader gives it its reach.
grammar Pifra;
import Common;

file : statement* EOF ;
// The text of --main.
lone : body=process EOF ;

statement
    : defined=NAME ( '(' parameters=list ')' )? '=' body=process
    | body=process
    ;

process : components+=sum ( '|' components+=sum )* ;
sum : summands+=chain ( '+' summands+=chain )* ;
chain : links+=link* end=atom ;

link
    : channel=NAME '(' received=NAME ')' '.'
    | channel=NAME APOSTROPHE? '<' sent=NAME '>' '.'
    | '$' restricted=NAME '.'
    | '[' left=NAME ( negated='!'? '=' | negated='#' ) right=NAME ']'
    ;

atom
    : '0'
    | callee=NAME ( '(' arguments=list ')' )?
    | '(' inner=process ')'
    ;

list : items+=name ( ',' items+=name )* ;
name : NAME ;

APOSTROPHE : ['\u2019\u2032] ;
NAME : WORD_START WORD_PART* ;

COMMENT : CLOSED_COMMENT -> skip ;
UNTERMINATED_COMMENT : OPEN_COMMENT ;
