"""The balancing of rotating and reciprocating masses."""
