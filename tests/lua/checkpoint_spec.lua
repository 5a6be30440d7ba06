local files = require("files")
local support = require("support")

local function two_parts(radius)
  return shape.arc(0, 1, 0, 1) | shape.disk(2, radius or 0.5)
end

local D = domain.new({ outside = two_parts() })

local function records(text)
  return select(2, text:gsub("\n", "")) - 9
end

describe("a checkpoint", function()
  local path = files.folder(before_each, after_each)

  local function sweep(of, radii, options)
    options = options or {}
    options.checkpoint = path("kept")
    local s, info = solve.sweep(of, radii, options)
    return s, info.resumed
  end

  local function refused(of, options, ...)
    local before = files.read(path("kept"))
    support.fails(function()
      sweep(of, { 0 }, options)
    end, path("kept"), ...)
    assert.equal(before, files.read(path("kept")))
  end

  it("resumes listed and chosen radii from wherever it was cut", function()
    for _, radii in ipairs({ { 3, 1, 0, 2.2, 1.7 }, { from = 0.5, to = 3 } }) do
      os.remove(path("kept"))
      local whole = solve.sweep(D, radii, { h = true, tol = 1e-5 })
      assert.same({ whole, 0 }, { sweep(D, radii, { h = true, tol = 1e-5 }) })
      local text = files.read(path("kept"))
      assert.equal(#whole, records(text))
      for _, size in ipairs({ 0, 5, 40, #text // 2, #text - 9, #text - 1, #text }) do
        local cut = text:sub(1, size)
        files.write(path("kept"), cut)
        assert.same({ whole, math.max(records(cut), 0) }, { sweep(D, radii, { h = true, tol = 1e-5 }) })
        assert.equal(#text, #files.read(path("kept")))
      end
    end
  end)

  it("serves other radii of the same problem", function()
    sweep(D, { 1, 2 })
    assert.equal(1, select(2, sweep(domain.new({ outside = two_parts() }), { 2, 3 }, { threads = 1 })))
  end)

  it("is locked while in use, and outlives kill -9", function()
    local out = files.run(path(), [[
      local D = domain.new({ outside = family.spiral(10) })
      local radii = arg[1] == "long" and { from = 1, to = 9, n = 100000 } or { 9, 1 }
      local s, info = solve.sweep(D, radii, { checkpoint = "kept", threads = 1 })
      print(info.resumed, s.g[1] == solve.g(D, 9))
    ]], [[
      touch kept; GFUN long & first=$!
      while kill -0 $first && [ $(wc -l <kept) -lt 12 ]; do sleep 0.01; done
      GFUN 2>&1 | head -n 1; kill -9 $first; wait $first; GFUN]])
    assert.matches("'kept' is in use by another process\n1\ttrue\n$", out)
  end)

  it("of another problem is refused and left whole", function()
    sweep(D, { 1, 2 })
    local same = two_parts()
    for _, E in ipairs({ two_parts(0.5 + 2 ^ -53), same:conj(), same + 1e-300, same | shape.slit(5, 6) }) do
      refused(domain.new({ outside = E }), nil, "another problem", "boundary")
    end
    refused(domain.new({ outside = two_parts(), inside = shape.disk(0, 9) }), nil, "boundary")
    refused(D:with_base(0.1), nil, "'base 0 0'", "'base 0.1")
    refused(D, { tol = 1e-9 }, "'tol 1e-10'")
    refused(D, { h = true }, "'h false'")
    refused(D, { method = "walk" }, "'method green'")
    os.remove(path("kept"))
    sweep(D, { 0 }, { method = "walk" })
    refused(D, { method = "walk", seed = 2 }, "'seed 1'")
    refused(D, { method = "walk", walks = 7 }, "'walks 7'")
  end)

  it("tells curves apart, and deep recursions, and takes a long chain of unions", function()
    local function bumped(size)
      return shape.curve(function(t)
        return gfun.complex(1 + t, size * t ^ 2 * (1 - t) ^ 2)
      end)
    end
    local function cantor(last_ratio)
      local E = shape.slit(1, 2)
      for level = 1, 60 do
        E = (E + 2) / 3 | (E + 4) / (level == 1 and last_ratio or 3)
      end
      return E
    end
    local function chain(radius)
      local E = shape.disk(1, radius)
      for k = 2, 30000 do
        E = E | shape.disk(k, 0.25)
      end
      return E
    end
    for make, sizes in pairs({ [bumped] = { 1, 1.001 }, [cantor] = { 3, 3.001 }, [chain] = { 0.1, 0.2 } }) do
      os.remove(path("kept"))
      sweep(domain.new({ outside = make(sizes[1]) }), { 0 })
      assert.equal(1, select(2, sweep(domain.new({ outside = make(sizes[1]) }), { 0 })))
      refused(domain.new({ outside = make(sizes[2]) }), nil, "boundary")
    end
  end)

  it("that is damaged, newer or no checkpoint is refused and left whole", function()
    sweep(D, { 2.25, 3 }, { threads = 1 })
    local text = files.read(path("kept"))
    for bytes, message in pairs({
      [text:gsub("\n3 0", "\n4 0")] = "line 10 is damaged",
      [text:gsub("checkpoint 1", "checkpoint 12")] = "format version is 12",
      ["r,g,error\n"] = "not a checkpoint",
      ["\0"] = "not a checkpoint",
    }) do
      files.write(path("kept"), bytes)
      refused(D, nil, message)
    end
    support.fails(function()
      solve.sweep(D, { 1 }, { checkpoint = "/dev/null" })
    end, "ordinary file")
  end)

  it("that cannot grow stops the sweep, and keeps what it has", function()
    local script = [[
      local D = domain.new({ outside = shape.disk(2, 1) })
      print(select(2, solve.sweep(D, { to = 0.4, n = 500 }, { checkpoint = "kept" })).resumed > 0)
    ]]
    local out, err = files.run(path(), script, "(ulimit -f 2; GFUN) || GFUN")
    assert.matches("cannot write 'kept': File too large", err)
    assert.equal("true\n", out)
  end)

  it("of format version 1 still resumes", function()
    files.write(path("kept"), files.read("tests/data/checkpoint/version-1"))
    local far = shape.arc(0, 9, 1, 2)
      | shape.ellipse(9, 1, 2, 3):conj() / 0.75
      | shape.ray(20, 1)
      | shape.wedge(-20, 3, 4)
      | shape.halfplane({ 0, 30 }, { 1, 30 })
      | shape.polyline({ 30, 31 }, { through = { { 30.5, 1 } } })
      | shape.curve(function(t)
        return { 40 + t, t * t }
      end)
      | map.mobius(0, 50, 1, 0)(shape.slit(1, { 1, 1 }))
      | family.cantor(3) + 60
    local E = shape.disk(3, 0.5)
      | shape.slit(2, { 2, 1 }) * gfun.i
      | shape.polygon({ -2, -3, { -3, 1 } })
      | far
    local s, resumed = sweep(domain.new({ outside = E, base = 0.25 }), { 2.5, 4 }, { h = true })
    assert.equal(2, resumed)
    support.near(s.g[2], solve.g(domain.new({ outside = E, base = 0.25 }), 4), 2e-10)
  end)
end)
