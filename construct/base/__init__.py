"""What every layer shares: errors, marked-up text and the shipped files."""
