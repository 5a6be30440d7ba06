local support = require("support")

-- A folder may include itself and those of a lower rank.
local ranks =
  { base = 1, numerics = 2, geometry = 2, bie = 3, map = 4, solve = 5, io = 6, bind = 7, host = 8 }

describe("the includes", function()
  it("point one way, and keep Lua out of the core", function()
    local count, lines = 0, support.shell("grep -r '^#include' src")
    for file, header in lines:gmatch('(src/[^:]+):#include ["<]([^">]+)') do
      local from, to = file:match("^src/(%w+)/"), header:match("^(%w+)/")
      count = count + 1
      if ranks[to] then
        assert.is_true(to == from or ranks[to] < ranks[from], file .. " includes " .. header)
      elseif header == "lua.h" or header == "lauxlib.h" then
        assert.is_true(ranks[from] >= ranks.bind, file .. " includes " .. header)
      end
    end
    assert.is_true(count > 100)
  end)
end)
