"""What a user would pick instead of routeshop. Each module has a function `solve` that gives an `Answer`."""
