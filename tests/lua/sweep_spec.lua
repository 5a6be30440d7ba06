local files = require("files")
local support = require("support")
local fails = support.fails

local function spiral()
  local disks = {}
  for k = 1, 10 do
    disks[k] = shape.disk(gfun.polar(k, 0.2 * math.pi * (k - 1)), 0.4)
  end
  return shape.union(disks)
end

local function cantor(levels)
  local E = shape.slit(1, 2)
  for _ = 1, levels do
    E = (E + 2) / 3 | (E + 4) / 3
  end
  return E
end

local disk = domain.new({ outside = shape.disk(2, 1) })
local arcs = domain.new({ outside = shape.arc(0, 1, 0, 1) | shape.arc(0, 2, 2, 4) | shape.arc(0, 3, -1, 2) })

-- D:with_base(0) is the same domain afresh, with nothing solved.
describe("solve.sweep", function()
  it("gives the digits of solve.g and solve.h, in the order asked for, on any threads", function()
    local D, radii = domain.new({ outside = spiral() }), { 5.1, 0, 1.4, 12, 5.1, 0.6, 1e12, 2 }
    for _, threads in ipairs({ 1, 2, 5 }) do
      local s, info = solve.sweep(D:with_base(0), radii, { h = true, threads = threads, tol = 1e-8 })
      assert.same(radii, s.r)
      assert.equal(math.max(table.unpack(s.error)), info.error)
      for k, r in ipairs(radii) do
        assert.equal(solve.g(D, r, { tol = 1e-8 }), s.g[k])
        assert.equal(solve.h(D, r, { tol = 1e-8 }), s.h[k])
      end
    end
  end)

  it("chooses the same radii on any threads", function()
    local alone = solve.sweep(arcs, { to = 4 }, { threads = 1 })
    assert.same(alone, (solve.sweep(arcs:with_base(0), { to = 4 }, { threads = 3 })))
  end)

  it("takes no radii", function()
    local s, info = solve.sweep(disk, {})
    assert.same({ 0, {}, {}, {}, true }, { #s, s.r, s.g, s.jumps, info.converged })
    assert.is_nil(s.h)
    assert.equal("sweep of 0 radii", tostring(s))
  end)

  it("takes equal steps, ends included", function()
    local tenths = { 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1 }
    assert.same(tenths, solve.sweep(disk, { to = 1, n = 11 }).r)
    assert.same({ 3, 2, 1 }, solve.sweep(disk, { from = 3, to = 1, n = 3 }).r)
    assert.same({ 2 }, solve.sweep(disk, { from = 2, to = 2, n = 1 }).r)
    assert.same({ 2 }, solve.sweep(disk, { from = 2, to = 2 }).r)
    assert.same({ 0 }, solve.sweep(disk, { to = 0 }).r)
  end)

  it("refuses bad radii", function()
    for message, radii in pairs({
      ["radius 2 of the radii must not be negative"] = { 1, -1 },
      ["radius 1 of the radii must be finite"] = { 0 / 0 },
      ["need 'to'"] = { from = 1 },
      ["must not be greater"] = { from = 2, to = 1 },
      ["at least 2"] = { from = 1, to = 2, n = 1 },
      ["from 1 to 1000000"] = { to = 2, n = 1e9 },
      ["did you mean 'from'"] = { form = 1, to = 2 },
      ["must be a list or"] = 3,
    }) do
      fails(function()
        solve.sweep(disk, radii)
      end, "sweep_spec.lua", message)
    end
  end)

  it("marks the rows that follow a jump, in any order", function()
    assert.same({ 1, 4 }, solve.sweep(arcs, { 2, 0.5, 2.5, 1.5, 1.7, 2 }).jumps)
    local hidden = domain.new({ outside = shape.disk(3, 1) | shape.arc(0, 3, -0.1, 0.1) })
    assert.same({}, solve.sweep(hidden, { from = 2.9, to = 3.1 }).jumps)
  end)

  it("prints as a short table", function()
    local short = tostring(solve.sweep(arcs, { 0, 9 }, { h = true }))
    local long = solve.sweep(disk, { to = 1, n = 500 })
    assert.matches("^sweep of 2 radii\n +r +g +h +error\n +0  0%.0+ ", short)
    assert.matches("\n +9  0%.9%d+ +1%.0+ +%d%.%de%-%d+$", short)
    assert.matches("488 more rows.*\n +1  0%.0[^\n]*$", tostring(long))
    assert.equal(14, select(2, tostring(long):gsub("\n", "")))
  end)
end)

describe("chosen radii", function()
  -- The greatest gap between the lines through a sweep's rows and the rows of another.
  local function gap(s, dense, name)
    local worst, j = 0, 1
    for k, r in ipairs(dense.r) do
      while j < #s - 1 and s.r[j + 1] <= r do
        j = j + 1
      end
      local t = (r - s.r[j]) / (s.r[j + 1] - s.r[j])
      worst = math.max(worst, math.abs(s[name][j] + t * (s[name][j + 1] - s[name][j]) - dense[name][k]))
    end
    return worst
  end

  for name, case in pairs({
    ["the spiral"] = { domain.new({ outside = spiral() }), to = 14, rows = 320, kink = 1.4 },
    ["the bounded spiral"] = {
      domain.new({ outside = spiral(), inside = shape.disk(0, 12) }),
      to = 14,
      rows = 320,
      jumps = { 12 },
    },
    ["concentric arcs"] = { arcs, to = 4, rows = 100, jumps = { 1, 2, 3 } },
    ["Cantor level 32"] = { domain.new({ outside = cantor(32) }), to = 3, rows = 750, kink = 5 / 3 },
  }) do
    it("draw " .. name, function()
      local options = { h = true, tol = 1e-5 }
      local s = solve.sweep(case[1], { from = 0, to = case.to }, options)
      local dense = solve.sweep(case[1], { from = 0.01, to = case.to, n = 401 }, options)
      assert.same({ 0, case.to }, { s.r[1], s.r[#s] })
      assert.is_true(#s <= case.rows, #s .. " rows")
      support.near(gap(s, dense, "g"), 0, 1e-3, "the gap in g")
      support.near(gap(s, dense, "h"), 0, 4e-3, "the gap in h")
      assert.equal(#(case.jumps or {}), #s.jumps)
      for k, row in ipairs(s.jumps) do
        support.near(s.r[row], case.jumps[k], 1e-14)
        support.near(s.r[row - 1], case.jumps[k], 1e-7)
        assert.is_true(s.g[row] > s.g[row - 1] + 0.01)
      end
      local nearest = math.huge
      for k, r in ipairs(s.r) do
        assert.is_true(k == 1 or r > s.r[k - 1])
        nearest = math.min(nearest, math.abs(r - (case.kink or 0)))
      end
      support.near(nearest, 0, 1e-14, "the distance to the kink")
    end)
  end
end)

describe("what a sweep writes to standard error", function()
  local path = files.folder(before_each, after_each)

  it("is one warning, with the number of radii that missed tol", function()
    local out, err = files.run(path(), [[
      local D = domain.new({ outside = shape.disk(2, 1) })
      local s, info = solve.sweep(D, { 0, 2, 0.1, 2.5, 4 }, { method = "walk", walks = 100, tol = 1e-4 })
      print(info.converged, s.converged, table.concat(s.missed, ","))
    ]])
    assert.equal("false\tfalse\t2,4,5\n", out)
    assert.matches("^gfun: warning: script.lua:2: [^\n]* at 3 of 5 radii[^\n]*\n$", err)
  end)

  it("is a progress bar on a terminal only, also in a stock interpreter", function()
    local script = [[
      local gfun = require("gfun")
      local D, n = gfun.domain.new({ outside = gfun.family.spiral(10) }), 8
      repeat
        n = 2 * n
      until select(2, gfun.solve.sweep(D, { from = 1, to = 9, n = n })).seconds > 0.2
    ]]
    local commands = { support.gfun .. " script.lua" }
    if files.can_limit_memory() then -- the module of a sanitized build loads in no stock interpreter
      commands[2] = ("LUA_CPATH=$(dirname %s)/?.so lua5.4 script.lua"):format(support.gfun)
    end
    for _, command in ipairs(commands) do
      assert.same({ "", "", 0 }, { files.run(path(), script, command) })
      local on_terminal = ("script -qec %s /dev/null </dev/null"):format(support.quote(command))
      local screen = files.run(path(), script, on_terminal)
      assert.matches("\r%[#* *%] %d+/%d+ radii.*\r\27%[K$", screen)
    end
  end)
end)
