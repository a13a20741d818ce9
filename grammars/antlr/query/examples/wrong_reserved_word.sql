select a from order;
