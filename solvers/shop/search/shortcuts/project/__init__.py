"""The makespan of work whose machines are given, and which shares crews and tools."""
