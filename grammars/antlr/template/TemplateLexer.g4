// The tokens of TemplateParser.g4. Text, tags, quoted values and code each have a mode.
lexer grammar TemplateLexer;

tokens { STRING }

NOTE : '{#' .*? ('#}' | EOF) -> channel(HIDDEN) ;
VERBATIM_START : '{{{' -> more, mode(IN_VERBATIM) ;
OUTPUT_OPEN : '{{' -> pushMode(IN_CODE) ;
CONTROL_OPEN : '{%' -> pushMode(IN_CODE) ;
END_TAG_OPEN : '</' -> pushMode(IN_TAG) ;
TAG_OPEN : '<' -> pushMode(IN_TAG) ;
DIRECTIVE : '@@' ~[\r\n]* ('\r'? '\n' | EOF) ;
ENTITY : '&' ([a-z]+ | '#' [0-9]+) ';' ;
TEXT : ~[<{&@]+ ;
LONE_SIGN : [{&@] -> type(TEXT) ;

mode IN_VERBATIM;

VERBATIM : '}}}' -> mode(DEFAULT_MODE) ;
VERBATIM_PART : . -> more ;

mode IN_TAG;

TAG_CLOSE : '>' -> popMode ;
EMPTY_TAG_CLOSE : '/>' -> popMode ;
ASSIGN : '=' ;
TAG_NAME : LETTER (LETTER | DIGIT | [:\-])* ;
QUOTE_OPEN : '"' -> pushMode(IN_VALUE) ;
TAG_SPACE : BLANK+ -> skip ;

mode IN_VALUE;

QUOTE_CLOSE : '"' -> popMode ;
VALUE_OUTPUT_OPEN : '{{' -> type(OUTPUT_OPEN), pushMode(IN_CODE) ;
VALUE_TEXT : (~["{]+ | '{') -> type(TEXT) ;

mode IN_CODE;

OUTPUT_CLOSE : '}}' -> popMode ;
CONTROL_CLOSE : '%}' -> popMode ;
IF : 'if' ;
ELIF : 'elif' ;
ELSE : 'else' ;
FOR : 'for' ;
IN : 'in' ;
END : 'end' ;
NOT : 'not' ;
DOT : '.' ;
COMMA : ',' ;
PIPE : '|' ;
OPEN : '(' ;
CLOSE : ')' ;
COMPARE : '==' | '!=' | [<>] '='? ;
NAME : LETTER (LETTER | DIGIT)* ;
NUMBER : DIGIT+ ;
SINGLE_QUOTED : '\'' ~'\''* '\'' -> type(STRING) ;
DOUBLE_QUOTED : '"' ~'"'* '"' -> type(STRING) ;
CODE_SPACE : BLANK+ -> skip ;

fragment LETTER : [\p{L}_] ;
fragment DIGIT : [0-9] ;
fragment BLANK : [ \t\r\n] ;
