-- What docs/limits.md promises, in 2 GB of addresses.
local files = require("files")

local PRELUDE = [[
  function outside(E) return domain.new({ outside = E }) end
  function repeated(times, x, step)
    for _ = 1, times do x = step(x) end
    return x
  end
  function doubled(E) return repeated(60, E, function(F) return F | F + 1e-9 end) end
  disk, cantor = shape.disk(3, 1), family.cantor(32)
]]

local ONE_BY_ONE = "more than 400000 edges would have to be taken one by one"

local REFUSALS = {
  { "shape.disk(1e61, 1)", "at most 1e+60" },
  { "shape.disk(1, 1e-61)", "below the least size" },
  { "outside(disk * 1e-40 * 1e-40)", "below the least size" },
  { "repeated(1000, disk, function(E) return E | E end)", "more than 1e300 parts" },
  { "outside(repeated(600, disk, function(E) return E | E + 1 end))", "the limit is 500 levels" },
  { "shape.curve(function(t) return gfun.polar(1, 2000 * t) + t end)", "more than 256 loops" },
  { "shape.ellipse(0, 1, 1e7)", "more than 1e6 to 1" },
  { "family.spiral(1e9)", "from 1 to 1000000" },
  { "family.lattice(2, { rows = 1e18 })", "from 1 to 1000000" },
  { "family.random(1e6, { side = 10 })", "do not fit" },
  { "family.cantor(400)", "too deep" },
  { "family.dust(1e9)", "from 0 to 400" },
  { "family.koch(122)", "too deep" },
  { "family.koch(10).points", "more than 1000000 sides" },
  { "map.mobius(0, 1, 1, -3)(family.koch(10))", "more than 1000000 sides" },
  { "outside(cantor):breakpoints()", "the limit is 4000000" },
  { "outside(doubled(disk)):regime(3)", "more than 6000000 of its nodes" },
  { "solve.g(outside(doubled(disk)), 5)", ONE_BY_ONE },
  { "solve.capacity(doubled(disk))", ONE_BY_ONE },
  { "solve.dirichlet(outside(cantor), error)", ONE_BY_ONE },
  { "solve.g(outside(cantor), 3, { method = 'neumann' })", "at most 20000 edges" },
  { "solve.g(outside(disk), 5, { method = 'neumann', n = 1e9 })", "from 4 to 16777216" },
  { "solve.g(outside(family.ring(4)), 7, { method = 'neumann', n = 1 << 24 })", "GB of memory" },
  { "solve.g(outside(doubled(disk)), 5, { method = 'walk' })", "more than 1000000 of its nodes" },
  { "solve.sweep(outside(disk), { to = 5, n = 1e9 })", "from 1 to 1000000" },
  { "solve.g(outside(disk), 5, { threads = 257 })", "from 1 to 256" },
  { "map.riemann(domain.new({ inside = disk * 9 - 27, outside = cantor }))", "more than 40000 edges" },
  { "map.circular(outside(cantor))", "more than 20000 edges" },
  { "map.mobius(0, 1, 1, 0)(cantor)", "more than 1000000 parts" },
  { "repeated(60, map.slit_disk(1, 2), function(f) return f * f end)", "at most 1000 maps" },
}

describe("in limited memory", function()
  local path = files.folder(before_each, after_each)

  local function run(script, kilobytes)
    local limit = files.can_limit_memory() and ("ulimit -v %d; "):format(kilobytes or 2000000) or ""
    return files.run(path(), PRELUDE .. script, limit .. "OPENBLAS_NUM_THREADS=1 timeout 100 GFUN")
  end

  it("whatever is past a limit is refused by name", function()
    local script = {}
    for k, refusal in ipairs(REFUSALS) do
      script[k] = ("print(select(2, pcall(function() return %s end)))"):format(refusal[1])
    end
    local out, err = run(table.concat(script, "\n"))
    assert.equal("", err)
    local next_line = out:gmatch("[^\n]+")
    for _, refusal in ipairs(REFUSALS) do
      assert.matches(refusal[2], next_line(), 1, true)
    end
  end)

  it("any number of threads gives the digits of one", function()
    local script = [[
      local D, radii = outside(family.spiral(10)), { to = 12, n = 64 }
      local many, one = solve.sweep(D, radii, { threads = 256 }), solve.sweep(D, radii, { threads = 1 })
      local format = ("d"):rep(64)
      print(format:pack(table.unpack(many.g)) == format:pack(table.unpack(one.g)))
    ]]
    assert.equal("true\n", (run(script)))
    assert.equal("true\n", (run(script, 400000)))
  end)

  if files.can_limit_memory() then
    it("a solve ends even if the script has taken all the memory", function()
      local out = run([[
        local D, hoard = outside(family.spiral(10)), {}
        collectgarbage("stop")
        local line = ("x"):rep(1e6)
        while pcall(function() hoard[#hoard + 1] = line .. #hoard end) do end
        for k = 1, 20 do hoard[k] = nil end
        collectgarbage()
        print(solve.g(D, 12) > 0)
      ]], 400000)
      assert.equal("true\n", out)
    end)
  end
end)
