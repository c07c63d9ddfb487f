// Characters, spacing and quoting, which all input languages share.
lexer grammar Common;

// Text that was pasted from a document brings the other spaces with it.
SPACE
    : [ \t\r\n\f\u000B\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF]+ -> skip
    ;
LINE_COMMENT : '//' ~[\r\n]* -> skip ;

// No parser rule takes this token, so the lexer never fails and every error is the parser's.
INVALID : BAD_STRING | . ;

// A byte that is not UTF-8 reaches the lexer as U+DC00 plus its value.
fragment QUOTED : '"' ( ~["\\\uDC80-\uDCFF] | '\\' ["\\] )* '"' ;
fragment BAD_STRING : '"' ( ~["\\\r\n] | '\\' ~[\r\n] )* '"'? ;

fragment OPEN_COMMENT : '/*' ( ~'*' | '*'+ ~[*/] )* '*'* ;
fragment CLOSED_COMMENT : OPEN_COMMENT '*/' ;

fragment WORD_PART : [\p{L}0-9_'] ;
// Greek nu and tau are operators, so no word starts with them.
fragment WORD_START : [0-9_] | ~[\P{L}\u03BD\u03C4] ;
