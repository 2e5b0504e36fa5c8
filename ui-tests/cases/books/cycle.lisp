(include-book "cycle")
