// Characters, spacing and quoting, which all input languages share.
lexer grammar Common;

// Text that was pasted from a document brings the other spaces with it.
SPACE
    : [ \t\r\n\f\u000B\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF]+ -> skip
    ;
LINE_COMMENT : '//' ~[\r\n]* -> skip ;

// No parser rule takes this token, so the lexer never fails and every error is the parser's.
INVALID : '$'? BAD_STRING | . ;

// A byte that is not UTF-8 reaches the lexer as U+DC00 plus its value.
fragment QUOTED : '"' ( ~["\\\uDC80-\uDCFF] | '\\' ["\\] )* '"' ;
fragment BAD_STRING : '"' ( ~["\\\r\n] | '\\' ~[\r\n] )* '"'? ;

fragment OPEN_COMMENT : '/*' ( ~'*' | '*'+ ~[*/] )* '*'* ;
fragment CLOSED_COMMENT : OPEN_COMMENT '*/' ;

// Greek nu and tau are operators, so no word starts with them.
fragment WORD_START : [A-Za-z0-9_] | LETTER ;
fragment WORD_PART : [A-Za-z0-9_\u03BD\u03C4] | LETTER ;

// The blocks that hold letters and subscripts. The exact class \p{L} has some 600 ranges, which the
// runtime takes a millisecond to load, for each use and at every start.
fragment LETTER
    : [\u00AA\u00B5\u00BA\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02AF]
    | [\u0370-\u037D\u037F-\u03BC\u03BE-\u03C3\u03C5-\u1FFF\u2080-\u209C\u2102-\u214F]
    | [\u2C00-\u2DFF\u3005-\u3007\u3041-\uD7FF\uF900-\uFDFB\uFE70-\uFEFC]
    | [\uFF21-\uFF3A\uFF41-\uFF5A\uFF66-\uFFDC\u{10000}-\u{1EFFF}\u{20000}-\u{3FFFD}]
    ;
