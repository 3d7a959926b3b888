"""The compiled inner loops of the search. They allocate nothing and release the GIL."""
