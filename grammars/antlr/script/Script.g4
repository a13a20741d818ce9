// A small scripting language. A statement's kind shows only after a target of any length, and a bracket may
// open a lambda or a group.
grammar Script;

program : statement* EOF ;

statement
    : 'let' NAME ('=' expression)? ';'                                      # Declaration
    | 'fn' NAME '(' parameters? ')' block                                   # Function
    | 'if' '(' expression ')' then=statement ('else' otherwise=statement)?  # If
    | 'while' '(' expression ')' statement                                  # While
    | 'for' '(' NAME 'in' expression ')' statement                          # For
    | 'return' expression? ';'                                              # Return
    | target (',' target)* op=('=' | '+=' | '-=') expression ';'            # Assignment
    | target arguments ';'                                                  # CallStatement
    | block                                                                 # Nested
    ;

block : '{' statement* '}' ;

target : NAME (arguments* selector)* ;

selector : '.' NAME | '[' expression ']' ;

parameters : parameter (',' parameter)* ;

parameter : NAME ('=' expression)? ;

arguments : '(' (expression (',' expression)*)? ')' ;

expression
    : expression selector                                      # Selection
    | expression arguments                                     # Call
    | expression '!'                                           # Unwrap
    | <assoc=right> expression '**' expression                 # Power
    | op=('-' | '~') expression                                # Sign
    | left=expression op=('*' | '/' | '%') right=expression    # Product
    | left=expression op=('+' | '-') right=expression          # Sum
    | expression '..' expression                               # Range
    | expression op=('<' | '<=' | '>' | '>=' | '==' | '!=') expression  # Comparison
    | expression 'is' 'not'? 'nil'                             # NilTest
    | 'not' expression                                         # Not
    | expression 'and' expression                              # And
    | expression 'or' expression                               # Or
    | <assoc=right> expression '?' expression ':' expression   # Choice
    | ('(' parameters? ')' | NAME) '=>' expression             # Lambda
    | '(' expression ')'                                       # Group
    | '[' (items+=expression (',' items+=expression)* ','?)? ']'  # List
    | '{' (entry (',' entry)*)? '}'                            # Table
    | literal                                                  # Constant
    | NAME                                                     # Variable
    ;

entry : (NAME | STRING) ':' expression ;

literal : INTEGER | REAL | STRING | LONG_STRING | 'true' | 'false' | 'nil' ;

NAME : LETTER (LETTER | DIGIT)* ;
INTEGER : DIGITS | '0x' HEX+ ;
REAL : DIGITS '.' DIGITS EXPONENT? | DIGITS EXPONENT ;
LONG_STRING : '"""' .*? '"""' ;
STRING : '"' (ESCAPE | ~["\\\r\n])* '"' ;

BLOCK_COMMENT : '/*' (BLOCK_COMMENT | .)*? '*/' -> channel(HIDDEN) ;
LINE_COMMENT : '//' ~[\r\n]* -> channel(HIDDEN) ;
SPACE : [ \t\r\n]+ -> skip ;

fragment LETTER : [a-zA-Z_\u00C0-\u024F] ;
fragment DIGIT : '0'..'9' ;
fragment DIGITS : DIGIT ('_'? DIGIT)* ;
fragment HEX : [0-9a-fA-F] ;
fragment EXPONENT : [eE] [+\-]? DIGITS ;
fragment ESCAPE : '\\' (["\\nrt] | 'u{' HEX+ '}') ;
