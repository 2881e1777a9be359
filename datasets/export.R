# Writes the data sets of one installed R package to standard output as JSON. Used by convert.py.
package <- commandArgs(TRUE)[1]

quoted <- function(text) encodeString(enc2utf8(text), quote = '"')
json_array <- function(items) paste0("[", paste(items, collapse = ","), "]")
json_object <- function(items) {
  if (!length(items)) return("{}")
  paste0("{", paste0(quoted(names(items)), ":", items, collapse = ","), "}")
}

json_values <- function(x) {
  if (is.list(x)) return(vapply(x, json_tree, ""))
  text <- switch(typeof(x), character = quoted(x), double = sprintf("%.17g", x),
                 as.character(as.integer(x)))
  replace(text, is.na(x), "null")
}

json_tree <- function(x) {
  if (is.null(x)) return('{"type":"NULL"}')
  if (is.language(x) || is.function(x)) {
    source <- quoted(paste(deparse(x), collapse = "\n"))
    return(json_object(c(type = '"language"', values = json_array(source))))
  }
  described <- vapply(attributes(x), json_tree, "")
  attributes(x) <- NULL
  json_object(c(type = quoted(typeof(x)), values = json_array(json_values(x)),
                attributes = json_object(described)))
}

json_group <- function(name) {
  loaded <- new.env()
  data(list = name, package = package, envir = loaded)
  json_object(vapply(as.list(loaded, sorted = TRUE), json_tree, ""))
}

items <- data(package = package)$results[, "Item"]
groups <- unique(sub(".*\\((.*)\\)", "\\1", items))
cat(json_object(vapply(groups, json_group, "")))
