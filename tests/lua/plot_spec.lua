local support = require("support")
local near, fails, quote = support.near, support.fails, support.quote
local picture = require("gfun.core").picture

local function read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

local function outside(E)
  return domain.new({ outside = E })
end

-- The length of a layer's polylines within the square |x|, |y| <= 9, and its polygons' area.
local function measure(strokes)
  local length, area, own = 0, 0, 0
  for k = 1, #strokes - 2, 2 do
    local x, y, to_x, to_y = table.unpack(strokes, k, k + 3)
    if to_x ~= to_x then
      area, own = area + math.abs(own), 0
    elseif x == x then
      own = own + (x * to_y - y * to_x) / 2
      if math.max(math.abs(x + to_x), math.abs(y + to_y)) < 18 then
        length = length + gfun.complex(to_x - x, to_y - y):abs()
      end
    end
  end
  return length, area
end

local function outline(D, r)
  return picture.outline(D, -9, 9, -9, 9, 2000, r)
end

describe("the outline", function()
  it("fills bounded, unbounded and outer shapes within the view", function()
    for _, case in ipairs({
      { { outside = shape.ellipse(4, 2, 1, 0.5) }, 2 * math.pi },
      { { outside = shape.halfplane({ 1, 1e9 }, { 1, 0 }) }, 8 * 18 },
      { { outside = shape.wedge(1, 0, math.pi / 4):conj() }, 32 },
      { { outside = shape.disk(1e9 + 2, 1e9) }, 7 * 18 },
      { { inside = shape.disk(0, 2):conj() }, 324 - 4 * math.pi },
      { { inside = shape.wedge(-1, -math.pi / 4, math.pi / 4) }, 324 - 99 },
    }) do
      near(select(2, measure(outline(domain.new(case[1])).fill)), case[2], 0.02)
    end
  end)

  it("tells the boundary that is reached from the exits and from what is hidden", function()
    local wall = shape.slit({ 1, -5 }, { 1, 5 }) | shape.disk(1.5, 0.2) | shape.arc(0, 2, 3, 3.5)
    local layers = outline(outside(wall), 2)
    near(measure(layers.reached), 2 * math.sqrt(3) + 1, 0.01)
    near(measure(layers.exit), 8 * math.pi / 3 - 1, 0.01)
    near(measure(layers.boundary), 11 + 0.4 * math.pi, 0.01)
  end)

  it("stops at a pixel", function()
    for _, E in ipairs({ family.cantor(32), family.dust(12) }) do
      local layers = picture.outline(outside(E), 0, 2, -1, 1, 700, 1.9)
      assert.is_true(#layers.reached > 100 and #layers.boundary < 100000)
      assert.is_false(layers.rough)
    end
    assert.is_true(#picture.outline(outside(family.comb(50000)), 0, 2, -1, 1, 700).boundary < 20000)
  end)
end)

describe("plot", function()
  local folder
  local D = outside(shape.arc(0, 1, 0, 2) | shape.disk(-2, 0.5))
  local s = solve.sweep(D, { from = 0, to = 3 }, { h = true, tol = 1e-4 })
  local LINE = "{ x = { 1, 2 }, y = { 1, 4 } }"

  before_each(function()
    folder = support.shell("mktemp -d"):gsub("\n", "")
  end)

  after_each(function()
    support.shell("rm -r " .. quote(folder))
  end)

  local function svg(f, what, opts)
    opts.file = folder .. "/a.svg"
    assert.is_true(f(what, opts))
    return read(opts.file)
  end

  local function run(script, before)
    local command = ("%s %s -e %s"):format(before or "", support.gfun, quote(script))
    return support.shell(("cd %s && %s"):format(quote(folder), command))
  end

  it("writes PNG, SVG and PDF", function()
    for format, start in pairs({ png = "\137PNG", svg = "<?xml", PDF = "%PDF" }) do
      plot.domain(D, { r = 1.8, file = folder .. "/a." .. format, dpi = 50 })
      assert.equal(start, read(folder .. "/a." .. format):sub(1, #start))
    end
  end)

  it("breaks a curve at a jump, and marks both ends", function()
    local layers = require("gfun.plot.curves")(s, {}).layers
    local riser, line = layers[1].data, layers[2].data
    near(riser[1], 1, 1e-8)
    near(riser[4] - riser[2], 1 / math.pi, 1e-4)
    for k = 2, #line - 2, 2 do
      assert.is_false(line[k + 2] - line[k] > 0.2)
    end
    assert.same({ { riser[1], riser[2] }, { riser[3], riser[4] } }, { layers[4].data, layers[5].data })
  end)

  it("fits the vertical axis to a magnification, and passes over what a log axis cannot show", function()
    local curves = require("gfun.plot.curves")
    local y = curves({ x = { 0, 10 }, y = { 0, 100 } }, { xrange = { 4, 5 } }).y
    assert.is_true(y[1] > 39 and y[1] <= 40 and y[2] >= 50 and y[2] < 51)
    y = curves({ x = { 1, 2, 3, 4, 5 }, y = { 0, 1e-8, 0 / 0, 1, math.huge } }, { log = "y" }).y
    assert.is_true(y[1] > 1e-9 and y[2] < 10)
  end)

  it("keeps text as text", function()
    local text = "|a 'b' \"c\" `touch ran` $x_1^2 @m \\n {/Bold é} <&"
    local drawn = svg(plot.curves, s, { title = text .. "\nsecond\255", labels = { text }, xlabel = text })
    local _, count = drawn:gsub("&lt;", "<"):gsub("&amp;", "&"):gsub(">" .. text:gsub("%p", "%%%0"), "")
    assert.is_true(count >= 4)
    assert.matches(">second\u{FFFD}<", drawn, 1, true)
    local name = "| touch ran; `touch ran` $x 'q'\n<é.svg"
    run(("plot.curves(%s, { file = %q, title = %q })"):format(LINE, name, text))
    assert.matches("<svg", read(folder .. "/" .. name))
    assert.is_nil(io.open(folder .. "/ran"))
  end)

  it("draws in the terminal without a file", function()
    local out = run("plot.domain(domain.new({ outside = family.ring(3) }), { r = 5, title = 'a_b' })")
    assert.matches("a_b.*####.*capture circle", out)
    assert.matches("%*%*%*", (run(("plot.curves(%s)"):format(LINE))))
  end)

  it("draws paths, fields and maps", function()
    assert.matches(">captured<", svg(plot.paths, solve.paths(D, 1.8, { step = 0.2 }), {}))
    assert.matches("<image", svg(plot.field, solve.field(D, 1.8, { tol = 1e-4 }), { n = 40 }))
    assert.matches(">after<", svg(plot.map, map.mobius(0, 1, 1, 0), { lines = 5, labels = { "", "after" } }))
  end)

  it("saves the numbers and says what to install without gnuplot", function()
    local script = ("print(plot.curves(%s, { file = 'a.svg' }))"):format(LINE)
    local out, err, status = run(script, "PATH=" .. quote(folder))
    assert.same({ "false\n", 0 }, { out, status })
    assert.matches("install gnuplot", err)
    assert.matches("<svg", (support.shell("gnuplot " .. quote(folder .. "/a.svg.gp"))))
  end)

  it("turns gnuplot's failures into errors, and leaves no file", function()
    local script = "local x = {} for k = 1, 20000 do x[k] = k end "
      .. "plot.curves({ x = x, y = x }, { file = 'a.png' })"
    for body, cause in pairs({ ["echo no fonts >&2; exit 1"] = "no fonts", ["kill -9 $$"] = "signal 9" }) do
      require("gfun.core").io.write(folder .. "/gnuplot", "#!/bin/sh\n" .. body .. "\n")
      local _, err, status = run(script, ("chmod +x gnuplot && TMPDIR=. PATH=%s"):format(quote(folder)))
      assert.equal(1, status)
      assert.matches("plot.curves: gnuplot failed: [^\n]*" .. cause, err)
      assert.equal("gnuplot\n", (support.shell("ls -A " .. quote(folder))))
    end
  end)

  it("names what is wrong", function()
    for _, case in ipairs({
      { "curves", s, { titel = "" }, "did you mean 'title'?" },
      { "curves", s, { file = "a.jpg" }, "ends in .png, .svg or .pdf" },
      { "curves", s, { file = folder .. "/no/a.svg" }, "no/a.svg" },
      { "curves", s, { xrange = { 2, 1 } }, "{ low, high }" },
      { "curves", s, { labels = { "a", "b", "c" } }, "has 3 items" },
      { "curves", {}, {}, "no point to draw" },
      { "curves", { 1 }, {}, "item 1 of the curves must be a sweep" },
      { "curves", { x = { 1 }, y = {} }, {}, "1 values of x, and 0 of y" },
      { "domain", shape.disk(2, 1), {}, "not a shape" },
      { "domain", D, { r = -1 }, "option 'r'" },
      { "field", D, {}, "must be a field" },
      { "paths", D, {}, "a result of solve.paths" },
    }) do
      fails(function()
        plot[case[1]](case[2], case[3])
      end, "plot_spec.lua:", "plot." .. case[1] .. ": ", case[4])
    end
  end)
end)
