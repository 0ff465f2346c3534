"""What a user would pick instead of routeshop. Each module has `solve(shop, deadline, cores) -> Answer`."""
