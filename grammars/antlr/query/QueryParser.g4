// A query language like SQL, in any letter case. Some keywords are names too, and an alias needs no AS.
parser grammar QueryParser;

options { tokenVocab = QueryLexer; }

import Expressions;

script : (statement? ';')* statement? EOF ;

statement : query | insertion | deletion | pragma ;

query : (WITH definition (',' definition)*)? selection (UNION ALL? selection)* ordering? (LIMIT expression)? ;

definition : name columns? AS '(' query ')' ;

selection
    : SELECT (DISTINCT | ALL)? results+=result (',' results+=result)*
      (FROM source (',' source)*)?
      filter?
      (GROUP BY expressions (HAVING expression)?)?
    ;

result : '*' | name '.' '*' | expression alias? ;

source : table (LEFT? JOIN table (ON expression)?)* ;

table
    : (schema=name '.')? name alias?  # NamedTable
    | '(' query ')' alias?            # DerivedTable
    | '(' source ')'                  # JoinedTable
    ;

alias : AS? name ;

filter : WHERE expression ;

ordering : ORDER BY sortKey (',' sortKey)* ;

sortKey : expression (ASC | DESC)? (NULLS (FIRST | LAST))? ;

insertion : INSERT INTO name columns? (VALUES row (',' row)* | query) ;

columns : '(' name (',' name)* ')' ;

row : '(' expressions ')' ;

deletion : DELETE FROM name alias? filter? ;

pragma : PRAGMA name ~(SEMICOLON | PRAGMA)* ;

// This takes the place of the imported rule.
name : WORD | QUOTED_WORD | softKeyword ;

softKeyword : ASC | DESC | FIRST | LAST | NULLS | VALUES ;
