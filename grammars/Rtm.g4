// Machine tables. One token decides every choice, which keeps large tables quick to read.
grammar Rtm;
import Common;

file : statement* EOF ;

statement
    : 'initial' initial=term ';'
    | 'names' constants=list ';'
    | source=term ARROW target=term ':' action=label '[' read=symbol '/' write=symbol ']'
      move=( 'L' | 'R' ) ( 'if' guards+=guard ( ',' guards+=guard )* )? ';'
    ;

term : ( WORD | STRING | 'L' | 'R' ) ( '(' items+=name ( ',' items+=name )* ')' )? ;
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
name : WORD | STRING | 'L' | 'R' | VARIABLE ;

// Typesetting turns the hyphen into a dash or a minus sign, or the pair into an arrow.
ARROW : [\-\u2010-\u2014\u2212] '>' | [\u2192\u27F6] ;
TAU : 'tau' | '\u03C4' ;
UNEQUAL : '!=' | '\u2260' ;

VARIABLE : '$' ( WORD | QUOTED ) ;
WORD : WORD_START ( WORD_PART | '\'' )* ;
STRING : QUOTED ;
