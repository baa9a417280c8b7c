"""The explorers that the lessons show. They draw what the library computes."""
