pragma a pragma b;
