"""What users type: quantities, files and the fields that validate them."""
