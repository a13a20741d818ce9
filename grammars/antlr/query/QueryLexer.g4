// The tokens of QueryParser.g4.
lexer grammar QueryLexer;

options { caseInsensitive = true; }

channels { COMMENTS }

ALL : 'all' ;
AND : 'and' ;
AS : 'as' ;
ASC : 'asc' ;
BETWEEN : 'between' ;
BY : 'by' ;
CASE : 'case' ;
DELETE : 'delete' ;
DESC : 'desc' ;
DISTINCT : 'distinct' ;
ELSE : 'else' ;
END : 'end' ;
EXISTS : 'exists' ;
FIRST : 'first' ;
FROM : 'from' ;
GROUP : 'group' ;
HAVING : 'having' ;
IN : 'in' ;
INSERT : 'insert' ;
INTO : 'into' ;
IS : 'is' ;
JOIN : 'join' ;
LAST : 'last' ;
LEFT : 'left' ;
LIKE : 'like' ;
LIMIT : 'limit' ;
NOT : 'not' ;
NULL : 'null' ;
NULLS : 'nulls' ;
ON : 'on' ;
OR : 'or' ;
ORDER : 'order' ;
PRAGMA : 'pragma' ;
SELECT : 'select' ;
THEN : 'then' ;
UNION : 'union' ;
VALUES : 'values' ;
WHEN : 'when' ;
WHERE : 'where' ;
WITH : 'with' ;

OPEN : '(' ;
CLOSE : ')' ;
COMMA : ',' ;
DOT : '.' ;
SEMICOLON : ';' ;
STAR : '*' ;
SLASH : '/' ;
PLUS : '+' ;
MINUS : '-' ;
CONCAT : '||' ;
EQUAL : '=' ;
UNEQUAL : '<>' | '!=' ;
LESS : '<' ;
AT_MOST : '<=' ;
GREATER : '>' ;
AT_LEAST : '>=' ;

WORD : [a-z_] [a-z_0-9]* ;
QUOTED_WORD : '"' (~'"' | '""')+ '"' ;
NUMBER : (DIGIT+ ('.' DIGIT*)? | '.' DIGIT+) ('e' [+-]? DIGIT+)? ;
STRING : '\'' (~'\'' | '\'\'')* '\'' ;
BLOB : 'x\'' [0-9a-f]* '\'' ;
PARAMETER : '?' DIGIT* | ':' WORD ;

LINE_COMMENT : '--' ~[\r\n]* -> channel(COMMENTS) ;
BLOCK_COMMENT : '/*' .*? '*/' -> channel(COMMENTS) ;
SPACE : [ \t\r\n]+ -> skip ;

fragment DIGIT : [0-9] ;
