"""What planners ask for beside the jobs: hours, orders, crews, shifts and breaks, from cells to constraints."""
