;;
insert into values (first, last) values ('a', null), (-1 - -2, ((3)));
INSERT INTO archive SELECT * FROM log WHERE line LIKE '%!' UNION ALL SELECT * FROM older;
delete from log l where not exists (select 1 from keep k where k.id = l.id) and l.level in (1, 2, ((select 3)));
select case when a <> b then 1 when a != c then 2 else case d when 0 then e end end f;
pragma cache = (size 10, select * 'anything');
pragma reset;
