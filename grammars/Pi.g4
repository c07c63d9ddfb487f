// Process source. Only parentheses recurse, so that a long chain or sum needs no stack.
grammar Pi;
import Common;

file : statement* EOF ;
// The text of --main.
lone : body=process ';'? EOF ;

statement
    : 'def' defined=PROCESS ( '(' parameters=list ')' )? '=' body=process ';'
    | 'init' body=process ';'
    | 'names' constants=list ';'
    ;

process : components+=sum ( '|' components+=sum )* ;
sum : summands+=chain ( '+' summands+=chain )* ;
chain : links+=link* ( last=prefix | end=atom ) ;

link
    : action=prefix '.'
    | NEW binders=list '.'
    | '(' NEW binders=list ')'
    | '!'
    | '[' left=name ( equal='=' | UNEQUAL ) right=name ']'
    ;

prefix
    : TAU
    | channel=name ( '(' received=list ')' | '<' sent=list '>' )?
    ;

atom
    : '0'
    | callee=PROCESS ( '(' arguments=list ')' )?
    | '(' inner=process ')'
    ;

list : ( items+=name ( ',' items+=name )* )? ;
name : NAME | STRING ;

TAU : 'tau' | '\u03C4' ;
NEW : 'new' | '\u03BD' ;
UNEQUAL : '!=' | '\u2260' ;

PROCESS : [\p{Lu}] ( WORD_PART | '\'' )* ;
NAME : WORD_START ( WORD_PART | '\'' )* ;
STRING : QUOTED ;

COMMENT : CLOSED_COMMENT -> skip ;
UNTERMINATED_COMMENT : OPEN_COMMENT ;
