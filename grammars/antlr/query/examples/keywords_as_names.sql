select first last, desc asc, values.nulls, last(first) from values nulls order by desc desc, nulls nulls first;
select selection, fromage, x, X'0aF', 'it''s', .5, 1., ?1 /* a comment; with * inside **/ from "select"
