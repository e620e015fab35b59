"""The public objects: problems, results, sheets and reports."""
