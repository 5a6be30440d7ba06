local files = require("files")
local support = require("support")

-- The ranks talk through shared memory and the loopback interface alone.
local MPIRUN = "timeout 60 mpirun --allow-run-as-root --oversubscribe --mca btl self,vader "
  .. "--mca oob_tcp_if_include lo --mca plm isolated -n %d %s --threads %d script.lua </dev/null"

local PRELUDE = [[
local rank = tonumber(os.getenv("OMPI_COMM_WORLD_RANK"))
local D = domain.new({ outside = family.spiral(6), inside = shape.disk(0, 8) })
]]

local function count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

describe("under mpirun", function()
  local path = files.folder(before_each, after_each)

  local function mpirun(ranks, script, threads, host)
    local command = MPIRUN:format(ranks, host or support.quote(os.getenv("GFUN_MPI")), threads or 1)
    return files.run(path(), PRELUDE .. script, command)
  end

  local function succeeds(...)
    local out, err, status = mpirun(...)
    assert.equal(0, status, err)
    return out, err
  end

  local function ends_with(message, ...)
    local out, err, status = mpirun(...)
    assert.equal(1, status, err)
    assert.equal(1, count(err, message), err)
    return out
  end

  it("a script prints and writes what it does alone", function()
    local script = [[
      os.remove("log")
      for _, radii in ipairs({ { from = 0, to = 9 }, { from = 1, to = 7, n = 31 }, { 3 }, {} }) do
        local s = solve.sweep(D, radii, { h = true })
        s:save("s.json")
        s:save("/dev/stdout")
        local again = gfun.load("s.json")
        for k = 1, #s do
          assert(again.g[k] == s.g[k] and again.h[k] == s.h[k], "a rank has other digits")
        end
        local log <close> = assert(io.open("log", "a"))
        log:write(#s, " rows\n"):flush()
        io.write(tostring(s), "\n")
      end
      for line in io.lines("log") do print(line) end
      io.output("code.lua"):write("return 7")
      io.close()
      io.output(io.stdout)
      print(assert(dofile("code.lua") == 7), io.open("missing/file", "w"))
      print(pcall(shape.read, "missing.csv"))
      io.stderr:write("said once\n")
      os.execute("echo run once")
      plot.curves(solve.sweep(D, { 1, 2, 3 }), { file = "curve.svg" })
      print(#io.open("curve.svg"):read("a"))
    ]]
    local alone, _, status = files.run(path(), PRELUDE .. script)
    assert.equal(0, status)
    for ranks, threads in pairs({ [2] = 2, [3] = 1 }) do
      local out, err = succeeds(ranks, script, threads)
      -- The order of lines from a child process depends on buffering.
      assert.equal((alone:gsub("run once\n", "")), (out:gsub("run once\n", "")))
      assert.equal(1, count(out, "run once"))
      assert.equal("said once\n", err)
    end
  end)

  it("the checkpoint gets each radius once, from whichever rank", function()
    local out = succeeds(2, [[
      solve.sweep(D, { from = 1, to = 7, n = 40 }, { checkpoint = "kept" })
      local _, info = solve.sweep(D, { from = 1, to = 7, n = 40 }, { checkpoint = "kept" })
      assert(info.resumed == 40)
      print(info.resumed)
    ]])
    assert.equal("40\n", out)
    assert.equal(9 + 40, count(files.read(path("kept")), "\n"))
  end)

  it("a rank may run far ahead of the leader", function()
    local out = succeeds(2, [[
      local radii = {}
      for k = 1, 5000 do
        radii[k] = k > 4990 and k % 2 == 0 and 6 or 0 -- the few that cost anything are the leader's
      end
      local s = solve.sweep(D, radii)
      assert(s.g[5000] == solve.g(D, 6))
      print(#s)
    ]])
    assert.equal("5000\n", out)
  end)

  it("the ranks draw the same numbers, and go through tables in the same order", function()
    succeeds(2, [[
      local radii = { a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, [1] = 1.5, [true] = 2.5 }
      local seen = 0
      for _, r in pairs(radii) do
        seen = seen + #solve.sweep(D, { r + math.random(), os.clock() % 1, os.time() % 5 })
        math.randomseed()
      end
      assert(seen == 27)
    ]])
  end)

  it("an error on all ranks is reported once, after the output", function()
    assert.equal("before\n", ends_with("must not be negative", 2, "print('before') solve.sweep(D, { -1 })"))
  end)

  it("an error on one rank ends all", function()
    local script = "local f <close> = io.open('x', 'w') "
      .. "assert(rank ~= %d, 'only here') solve.sweep(D, { 1, 2 })"
    ends_with("rank 0: [^\n]*only here", 2, script:format(0))
    ends_with("rank 1: [^\n]*only here", 2, script:format(1))
    ends_with("rank 1: [^\n]*only here", 2, "assert(rank ~= 1, 'only here') while true do end")
  end)

  it("a failure inside a sweep is the same error on all ranks, which go on", function()
    local out = succeeds(2, [[
      local ok, message = pcall(solve.sweep, D, { 1, 2 }, { checkpoint = "script.lua" })
      assert(not ok and message:find("not a checkpoint"), message)
      -- The second radius, which is rank 1's, opens too many parts.
      local E = shape.slit(1, 2)
      for _ = 1, 40 do E = E | E + gfun.complex(0, 1e-3 * math.random()) end
      ok, message = pcall(solve.sweep, domain.new({ outside = E }), { 0, 1.5, 0 })
      assert(not ok and message:find("at r = 1.5"), message)
      print(#solve.sweep(D, { 1, 2, 3 }))
    ]])
    assert.equal("3\n", out)
  end)

  it("ranks that part ways are stopped", function()
    ends_with("solve.sweep with other arguments", 2, "solve.sweep(D, { 1, 2 + rank })")
    ends_with("rank 1 at the end of the script", 2, "if rank == 1 then os.exit(0) end solve.sweep(D, { 1 })")
  end)

  it("os.exit gives its status", function()
    assert.equal(3, select(3, mpirun(2, "solve.sweep(D, { 1, 2 }) os.exit(3)")))
  end)

  it("a build without MPI warns", function()
    assert.equal(1, count(select(2, succeeds(2, "", 1, support.gfun)), "make MPI=1"))
  end)

  it("a build with MPI also runs alone, and may start itself", function()
    local host = support.quote(os.getenv("GFUN_MPI"))
    assert.equal("1\n", (support.shell(host .. " -e 'print(1)'")))
    assert.equal("2\n", (succeeds(2, ("assert(os.execute(%q))"):format(host .. " -e 'print(2)'"))))
  end)
end)
