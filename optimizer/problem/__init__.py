"""What problems are made of: field types, loads, stresses, stock, prices and the bill."""
