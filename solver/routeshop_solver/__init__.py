"""The methods. Private: programs call `routeshop.solve` and `routeshop.certify`."""
