// Imported by QueryParser.g4, which has the rule `query`.
parser grammar Expressions;

expressions : expression (',' expression)* ;

expression
    : NOT expression
    | expression AND expression
    | expression OR expression
    | predicate
    ;

predicate
    : value (comparator value)?
    | value IS NOT? NULL
    | value NOT? BETWEEN value AND value
    | value NOT? LIKE value
    | value NOT? IN '(' (query | expressions) ')'
    | EXISTS '(' query ')'
    ;

comparator : '=' | UNEQUAL | '<' | '<=' | '>' | '>=' ;

value
    : ('+' | '-') value
    | value ('*' | '/') value
    | value ('+' | '-') value
    | value '||' value
    | name '(' ('*' | DISTINCT? expressions)? ')'
    | (name '.')* name
    | CASE expression? (WHEN expression THEN expression)+ (ELSE expression)? END
    | '(' expression ')'
    | '(' query ')'
    | constant
    ;

constant : NUMBER | STRING | BLOB | PARAMETER | NULL ;

name : WORD ;
