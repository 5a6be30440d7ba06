std = "lua54"
max_line_length = 110
exclude_files = { "build", "out" }

-- The host sets these as globals; the built-in modules must not rely on that.
stds.host = { read_globals = { "gfun", "shape", "domain", "map", "solve", "family", "plot", "help" } }
files["examples"] = { std = "+host" }
files["scripts"] = { std = "+host" }
files["tests"] = { std = "+host+busted" }
-- Stubs set the globals and have no bodies.
files["lua/gfun/meta"] = { std = "+host", ignore = { "121", "122", "211", "212", "241" } }
files["lua/gfun/meta/options.lua"] = { max_line_length = false }
files["tests/run.lua"] = { globals = { "arg" } }
