# Lints every R file of the project.

files <- list.files(c(".ci", "bench", "clients", "replication", "test"), "\\.R$", recursive = TRUE, full.names = TRUE)
in_package <- startsWith(files, "clients/r/")

# lintr finds a package's functions only once it is installed, and R CMD check looks for undefined names.
package_linters <- lintr::linters_with_defaults(lintr::line_length_linter(120), object_usage_linter = NULL)
# The other scripts follow the notation and the layout of the formulas that they check, as in X and G.
script_linters <- lintr::modify_defaults(
  package_linters,
  object_name_linter = NULL, line_length_linter = NULL, indentation_linter = NULL, brace_linter = NULL,
  semicolon_linter = NULL
)

count <- 0
for (at in seq_along(files)) {
  lints <- lintr::lint(files[at], linters = if (in_package[at]) package_linters else script_linters)
  if (length(lints) > 0) print(lints)
  count <- count + length(lints)
}
cat(sprintf("%d lints in %d R files\n", count, length(files)))
quit(status = as.integer(count > 0))
