// Machine tables and traces. One token decides nearly every choice in a table, which keeps large
// ones quick to read.
grammar Rtm;
import Common;

file : statement* EOF ;

statement
    : 'initial' initial=term ';'
    | 'names' constants=list ';'
    | source=term ARROW target=term ':' action=label '[' read=symbol '/' write=symbol ']'
      move=( 'L' | 'R' ) ( 'if' guards+=guard ( ',' guards+=guard )* )? ';'
    // The grammar of processes reads the inside of an assertion.
    | asserted=( 'assert' | 'refute' ) name ~';'* ';'
    ;

term
    : ( WORD | STRING | 'L' | 'R' | 'assert' | 'refute' )
      ( '(' items+=name ( ',' items+=name )* ')' )?
    ;
symbol : '_' | any='*' | content=term ;

label
    : TAU
    | channel=name
      ( '(' received=list ')' | send='<' ( sent+=object ( ',' sent+=object )* )? '>' )?
    ;
object : extruded='^'? value=name ;

guard
    : left=name ( equal='=' | UNEQUAL ) right=name
    | 'fresh' chosen=VARIABLE
    ;

list : ( items+=name ( ',' items+=name )* )? ;
name : WORD | STRING | 'L' | 'R' | 'assert' | 'refute' | VARIABLE ;

// A trace has no statements, so only 'tau' is a keyword there. An event is a label of a table,
// or one of a state space, such as send(a, fresh(z)).
trace : event* EOF ;
event
    : TAU
    | channel=word
      ( '(' ( received+=argument ( ',' received+=argument )* )? ')'
      | send='<' ( sent+=payload ( ',' sent+=payload )* )? '>'
      )?
    ;
argument : value=word | 'fresh' '(' word ')' ;
payload : extruded='^'? value=word ;
words : ( items+=word ( ',' items+=word )* )? ;
word
    : WORD | STRING | 'L' | 'R' | 'assert' | 'refute' | VARIABLE
    | 'initial' | 'names' | 'if' | 'fresh' | '_'
    ;

// Typesetting turns the hyphen into a dash or a minus sign, or the pair into an arrow.
ARROW : [\-\u2010-\u2014\u2212] '>' | [\u2192\u27F6] ;
TAU : 'tau' | '\u03C4' ;
UNEQUAL : '!=' | '\u2260' ;

VARIABLE : '$' ( WORD | QUOTED ) ;
WORD : WORD_START ( WORD_PART | '\'' )* ;
STRING : QUOTED ;
