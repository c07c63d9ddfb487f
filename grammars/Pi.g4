// Process source. Only brackets recurse, so that a long chain or sum needs no stack. The rules list
// operands and operators in a row, and the reader groups them by precedence.
grammar Pi;
import Common;

file : statement* EOF ;
// The texts of --main, of -D and of --assert.
lone : body=process ';'? EOF ;
loneValue : content=expr EOF ;
loneClaim : claimed=claim ';'? EOF ;

statement
    : 'def' defined=PROCESS ( '[' indices=binders ']' )? ( '(' parameters=names ')' )?
      '=' body=process ';'
    | 'init' body=process ';'
    | 'names' constants=names ';'
    | 'const' declared=PROCESS '=' content=expr ';'
    | 'import' imported=STRING ( 'as' defined=PROCESS ( '(' parameters=names ')' )? )? ';'
    | asserted=assertion ';'
    ;

process : chains+=chain ( operators+=( '|' | '+' | 'else' ) chains+=chain )* ;
chain : links+=link* ( last=prefix | end=atom ) ;

link
    : action=prefix '.'
    | NEW restricted=names '.'
    | '(' NEW restricted=names ')'
    | '!'
    | other=guard
    ;
guard
    : '[' left=expr ( equal='=' | UNEQUAL ) right=expr ']'
    | ( 'par' | 'sum' ) variable=name ':' domain=expr '.'
    | 'if' test=condition 'then'
    ;

prefix
    : TAU
    | channel=name ( '(' received=binders ')' | '<' sent=list '>' )?
    ;

atom
    : '0'
    | callee=PROCESS ( '[' indices=list ']' )? ( '(' arguments=list ')' )?
    | '(' inner=process ')'
    ;

names : ( items+=name ( ',' items+=name )* )? ;
binders : ( items+=name ( ':' domains+=expr )? ( ',' items+=name ( ':' domains+=expr )? )* )? ;
list : ( items+=expr ( ',' items+=expr )* )? ;

name : ( NAME | STRING | keyword ) ( '[' subscripts=list ']' )? ;
// Only 'def', 'init', 'names', 'new' and 'tau' are never names.
keyword
    : 'as' | 'const' | 'else' | 'if' | 'import' | 'par' | 'sum' | 'then'
    | 'always' | 'and' | 'any' | 'assert' | 'by' | 'deadlock' | 'diverges' | 'equivalent'
    | 'exists' | 'false' | 'for' | 'forall' | 'forever' | 'hiding' | 'implies' | 'inevitably'
    | 'never' | 'no' | 'not' | 'or' | 'possibly' | 'refines' | 'refute' | 'secret' | 'true'
    | 'within'
    ;

// A name, a value or a set. Most are a lone name, which thus costs the parser one small node.
expr : ( ( NAME | STRING | keyword ) ( '[' subscripts=list ']' )? | other=value ) rest=operations? ;
operations : ( operators+=arithmetic operands+=operand )+ ;
operand : ( NAME | STRING | keyword ) ( '[' subscripts=list ']' )? | other=value ;
value : '0' | PROCESS | '(' inner=condition ')' | '{' members=list '}' ;
arithmetic : '+' | '-' | '*' | '/' | '%' | '..' ;

condition
    : sides+=side
      ( operators+=( '=' | UNEQUAL | '<' | '<=' | '>' | '>=' | 'and' | 'or' ) sides+=side )*
    ;
side : negations+='not'* content=expr ;

assertion
    : ( 'assert' | 'refute' ) title=name ( 'for' subject=unary )?
      ( 'hiding' hidden+=name ( ',' hidden+=name )* )? ( 'within' depth=expr )? ':' claimed=claim
    ;
unary : chains+=chain ( operators+='else' chains+=chain )* ;
claim
    : 'no' 'deadlock'
    | 'secret' kept=name
    | ( 'equivalent' | 'refines' ) other=unary ( 'by' relation+=NAME ( '-' relation+=NAME )* )?
    | stated=formula
    ;

formula : clauses+=clause ( operators+=( 'and' | 'or' | 'implies' ) clauses+=clause )* ;
clause
    : modalities+=modality*
      ( word=( 'true' | 'false' | 'diverges' )
      | word=( 'never' | 'possibly' | 'inevitably' | 'forever' ) route=path
      | left=item word=( '=' | UNEQUAL ) right=expr
      | '(' inner=formula ')'
      )
    ;
modality
    : 'not' | 'always' | '[' route=path ']' | '<' route=path '>'
    | ( 'forall' | 'exists' ) variables+=name ( ',' variables+=name )* ( ':' domain=expr )? '.'
    ;

path : steps+=step ( operators+=( '.' | '+' ) steps+=step )* ;
step : negations+='not'* ( any='any' | '(' inner=path ')' | action=pattern ) stars+='*'* ;
pattern
    : ( channel=item | '?' captured=name )
      ( '(' ( objects+=object ( ',' objects+=object )* )? ')'
      | send='<' ( objects+=object ( ',' objects+=object )* )? '>'
      )?
    ;
object : extruded='^'? ( '?' captured=name | content=expr ) ;
item
    : ( NAME | STRING | PROCESS | '0'
      | 'as' | 'const' | 'else' | 'if' | 'import' | 'par' | 'sum' | 'then' )
      ( '[' subscripts=list ']' )?
    ;

TAU : 'tau' | '\u03C4' ;
NEW : 'new' | '\u03BD' ;
UNEQUAL : '!=' | '\u2260' ;

PROCESS : [\p{Lu}] ( WORD_PART | '\'' )* ;
NAME : WORD_START ( WORD_PART | '\'' )* ;
STRING : QUOTED ;

COMMENT : CLOSED_COMMENT -> skip ;
UNTERMINATED_COMMENT : OPEN_COMMENT ;
