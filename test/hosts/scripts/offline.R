options(repos = character())
