-- Who has bought the most?
WITH spent (who, total) AS (SELECT o.customer, Sum(o.price * (1 - o.rebate)) FROM shop.orders o GROUP BY o.customer HAVING count(*) > 2)
select distinct c.*, s.total / 100 euros, c.first || ' ' || c.last as "Full ""Name"""
From (customers c Left Join spent s On s.who = c.id), (select 1) one
wHeRe not c.closed is not null and s.total between 10 and 1e6 or c.id not in (select id from banned)
order by euros desc nulls last, c.id limit :count;
