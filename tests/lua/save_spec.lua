local files = require("files")
local support = require("support")
local fails = support.fails

local D = domain.new({ outside = shape.arc(0, 1, 0, 1) | shape.disk(2, 0.5) })
local SWEEP = "s = solve.sweep(domain.new({ outside = shape.disk(2, 1) }), { to = 0.4, n = 9000 })\n"

describe("a saved sweep", function()
  local path = files.folder(before_each, after_each)

  local function refused(bytes, ...)
    fails(function()
      gfun.load(files.write(path("bad"), bytes))
    end, "save_spec.lua", path("bad"), ...)
  end

  it("comes back exactly from JSON and CSV", function()
    for _, radii in ipairs({ { 0, 0.1 + 0.2, 1, 5e-324, math.pi }, {} }) do
      for _, h in ipairs({ true, false }) do
        local s = solve.sweep(D, radii, { h = h, tol = 1e-7 })
        s:save(path("s.json"))
        s:save(path("s.CSV"))
        assert.same(s, gfun.load(path("s.json")))
        assert.same({ r = s.r, g = s.g, h = s.h, error = s.error, jumps = {} }, gfun.load(path("s.CSV")))
        assert.equal(h and "r,g,h,error" or "r,g,error", files.read(path("s.CSV")):match("[^\n]*"))
        gfun.load(path("s.CSV")):save(path("plain.json"))
        assert.same(gfun.load(path("s.CSV")), gfun.load(path("plain.json")))
      end
    end
  end)

  it("holds the options that make it again, its misses and gfun's version", function()
    local s = solve.sweep(D, { 2, 3 }, { tol = 1e-4 })
    assert.same(s, (solve.sweep(D, s.r, s.options)))
    s.missed, s.converged = { 2 }, false
    s.options = { method = "walk", tol = 1e-3, h = false, walks = 9, seed = -4 }
    s:save(path("s"), { format = "json" })
    assert.same(s, gfun.load(path("s")))
    assert.equal(gfun.version, s.version)
    assert.matches('"converged": false', files.read(path("s")))
  end)

  it("of format version 1 still loads", function()
    local s = gfun.load("tests/data/sweep/version-1.json")
    assert.same({ 0.5, 1, 2.25 }, s.r)
    assert.same({ method = "green", tol = 1e-10, h = true }, s.options)
    assert.same({ { 2 }, {}, true, "0.1.0" }, { s.jumps, s.missed, s.converged, s.version })
    support.near(s.g[2], 0.5 / math.pi, 1e-10)
    assert.same(s.h, gfun.load("tests/data/sweep/version-1.csv").h)
  end)

  it("is refused if it is newer, broken or something else", function()
    local json = files.read("tests/data/sweep/version-1.json")
    refused(json:gsub('"format_version": 1', '"format_version": 2'), "version is 2", "update gfun")
    refused(json:sub(1, -20), "line ")
    refused(json:gsub("2%.25", '"2.25"'), "row 3: r is not a number")
    refused(json:gsub("2%.25", "2.25, 3"), '"g" must be an array')
    refused(json:gsub('"jumps": %b[]', '"jumps": [4]'), '"jumps" must be')
    refused('{"r": [1], "g": [0]}', "not a saved sweep")
    refused("{" .. ("["):rep(200000), "too many values")
    refused("1,0.5,0\n", "line 1: a header must come")
    refused("x,y,r\n1,0.5,0\n", "r,g,error")
    refused("r,g,error\n1,0.5,0\n2,1.5,0\n", "line 3: g must be from 0 to 1")
    refused("r,g,error\n1,0.5,0\n2,0.6", "line 3")
    refused("", "no rows")
  end)

  it("loads after a spreadsheet has saved it", function()
    local s = gfun.load(files.write(path("s.csv"), "\u{feff}Error;G;R\r\n1,5E-11;0,25;2\r\n;;\r\n"))
    assert.same({ r = { 2 }, g = { 0.25 }, error = { 1.5e-11 }, jumps = {} }, s)
  end)

  it("is not written from a table that would not load", function()
    for message, change in pairs({
      ["s.g has 1 items, and s.r has 2"] = { g = { 0.5 } },
      ["row 2: g must be from 0 to 1"] = { g = { 0.5, 0 / 0 } },
      ["s.error[1] must be a number"] = { error = { "0", 0 } },
      ["s.jumps[1] must be a row"] = { jumps = { 3 } },
      ["s.options must hold"] = { options = {} },
    }) do
      local s = solve.sweep(D, { 0, 0.1 })
      local key, value = next(change)
      s[key] = value
      fails(function()
        s:save(path("s.json"))
      end, message)
    end
    local s = solve.sweep(D, {})
    fails(function()
      s:save(path("s.txt"))
    end, "must end in .csv or .json")
    fails(function()
      s.save(path("s.csv"))
    end, "s:save(path)")
    assert.equal("", (support.shell("ls -A " .. path())))
  end)

  it("does not depend on the locale", function()
    local characters = {}
    for k = 0, 127 do
      characters[k + 1] = ("<U%04X> \\x%02x\n"):format(k, k)
    end
    files.write(path("ascii"), "CHARMAP\n" .. table.concat(characters) .. "END CHARMAP\n")
    files.write(path("source"), 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\nEND LC_NUMERIC\n')
    local out, err = files.run(path(), [[
      assert(os.setlocale("comma", "numeric") and ("%.1f"):format(0.5) == "0,5")
      local D = domain.new({ outside = shape.disk(2, 1) })
      local s = solve.sweep(D, { 0.25, 1.5 }, { checkpoint = "kept" })
      for _, name in ipairs({ "s.csv", "s.json" }) do
        s:save(name)
        assert(gfun.load(name).g[2] == s.g[2])
      end
      assert(select(2, solve.sweep(D, s.r, { checkpoint = "kept" })).resumed == 2)
      io.write(io.open("s.csv"):read(19))
    ]], [[
      localedef -c -f ./ascii -i ./source ./comma 2>/dev/null
      LOCPATH=$PWD LSAN_OPTIONS=detect_leaks=0 GFUN]]) -- glibc leaks its copy of LOCPATH
    assert.same({ "r,g,error\n0.25,0,0\n", "" }, { out, err })
  end)
end)

describe("saving", function()
  local path = files.folder(before_each, after_each)

  it("keeps a file's mode and links, and heeds the umask", function()
    local out = files.run(path(), SWEEP .. "s:save('link.csv') s:save('new.csv') s:save('ahead.csv')", [[
      mkdir in && echo old >in/real && chmod 604 in/real && ln -s real in/hop && ln -s in/hop link.csv
      ln -s in/later ahead.csv && umask 027 && GFUN && cmp in/real new.csv && cmp in/later new.csv &&
      stat -c '%a %F' in/real new.csv link.csv && ls -A in]])
    assert.equal("604 regular file\n640 regular file\n777 symbolic link\nhop\nlater\nreal\n", out)
  end)

  it("writes to standard output in its turn, and to a named pipe", function()
    local script = [[
      print("before")
      solve.sweep(domain.new({ outside = shape.disk(2, 1) }), { 0 }):save(arg[1])
      print("after")
    ]]
    local expected = "before\nr,g,error\n0,0,0\nafter\n"
    assert.equal(expected, (files.run(path(), script, "GFUN /dev/stdout")))
    assert.equal(expected, (files.run(path(), script, "GFUN /dev/stdout >out; cat out")))
    local command = "mkfifo pipe; GFUN pipe >/dev/null & cat pipe; wait; test -p pipe && echo kept"
    assert.equal("r,g,error\n0,0,0\nkept\n", (files.run(path(), script, command)))
  end)

  it("fails with the reason, and leaves the old file whole", function()
    files.write(path("old.csv"), "old\n")
    for reason, command in pairs({
      ["'old.csv': File too large"] = "ulimit -f 8; GFUN old.csv",
      ["No space left"] = "GFUN /dev/full",
      ["Broken pipe"] = "GFUN /dev/stdout | true",
      ["No such file"] = "GFUN missing/s.csv",
      ["Is a directory"] = "GFUN .",
      ["Too many levels"] = "ln -s loop.csv loop.csv; GFUN loop.csv; rm loop.csv",
    }) do
      local _, err = files.run(path(), SWEEP .. "s:save(arg[1])", command)
      assert.matches("script.lua:2: sweep:save: cannot write [^\n]*" .. reason, err)
      assert.equal("old.csv\nscript.lua\n", (support.shell("ls -A " .. path())))
      assert.equal("old\n", files.read(path("old.csv")))
    end
  end)

  it("takes any name", function()
    local name = path("| a 'b' `c` $d\n.csv")
    solve.sweep(D, { 0 }):save(name)
    assert.equal(1, #gfun.load(name))
  end)
end)

describe("reading", function()
  local path = files.folder(before_each, after_each)

  it("refuses a file that is too large, missing or a folder", function()
    local out = files.run(path(), [[
      local D = domain.new({ outside = shape.disk(2, 1) })
      print(pcall(gfun.load, "huge"))
      print(pcall(shape.read, "huge"))
      print(pcall(solve.sweep, D, { 1 }, { checkpoint = "huge" }))
      print(pcall(shape.read, "missing"))
      print(pcall(gfun.load, "."))
    ]], (files.can_limit_memory() and "ulimit -v 2000000; " or "") .. "truncate -s 5G huge; GFUN")
    assert.equal(3, select(2, out:gsub("'huge' is too large: the limit is 200 MB", "")))
    assert.matches("cannot read 'missing': No such file.*cannot read '.': Is a directory", out)
  end)
end)
