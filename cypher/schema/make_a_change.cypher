// Give a transaction that will be rolled back a change, under which queries are then compiled.
// :param {}
CREATE ()
