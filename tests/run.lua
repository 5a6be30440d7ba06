-- Runs the specs named as arguments, or all of tests/lua, under busted inside gfun itself.
package.path = "tests/?.lua;" .. package.path
if not arg[1] then
  arg[1] = "tests/lua"
end
require("busted.runner")({ standalone = false, output = "plainTerminal" })
