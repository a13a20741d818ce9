// Markup with holes, conditions and loops.
parser grammar TemplateParser;

options { tokenVocab = TemplateLexer; }

document : content EOF ;

content : (element | output | condition | loop | DIRECTIVE | VERBATIM | ENTITY | TEXT)* ;

element
    : TAG_OPEN TAG_NAME attribute* TAG_CLOSE content END_TAG_OPEN TAG_NAME TAG_CLOSE  # Pair
    | TAG_OPEN TAG_NAME attribute* EMPTY_TAG_CLOSE                                    # Single
    ;

attribute : key=TAG_NAME (ASSIGN (TAG_NAME | QUOTE_OPEN (TEXT | output)* QUOTE_CLOSE))? ;

output : OUTPUT_OPEN expression OUTPUT_CLOSE ;

condition
    : CONTROL_OPEN IF expression CONTROL_CLOSE content
      (CONTROL_OPEN ELIF expression CONTROL_CLOSE content)*
      otherwise?
      ending
    ;

loop : CONTROL_OPEN FOR NAME (COMMA NAME)? IN expression CONTROL_CLOSE content otherwise? ending ;

otherwise : CONTROL_OPEN ELSE CONTROL_CLOSE content ;

ending : CONTROL_OPEN END CONTROL_CLOSE ;

expression
    : expression DOT NAME
    | expression PIPE filter
    | expression COMPARE expression
    | NOT expression
    | OPEN expression CLOSE
    | (NAME | NUMBER | STRING)
    ;

filter : NAME (OPEN expression (COMMA expression)* CLOSE)? ;
