local prompt = require("gfun.prompt")
local show = require("gfun.show")

describe("the echo of a value", function()
  it("shows a table with its list first and its keys in order", function()
    assert.equal('{ 1, "a\\nb", [7] = true, a = {}, ["b c"] = { 2 } }',
      show({ 1, "a\nb", [7] = true, ["b c"] = { 2 }, a = {} }))
    assert.equal("{ disk = " .. tostring(shape.disk(2, 1)) .. " }", show({ disk = shape.disk(2, 1) }))
  end)

  it("stays short for a long or endless table", function()
    local long, endless = {}, {}
    for k = 1, 1000 do
      long[k], endless["key" .. k] = k, endless
    end
    assert.equal("{ 1, 2, 3, 4, 5, 6, 7, 8, ... 991 more, 1000 }", show(long))
    assert.is_true(#show(endless) < 4000)
  end)
end)

describe("completion", function()
  local function completes(line, addition, choices)
    local added, listed = prompt.complete(line)
    assert.same({ addition, choices }, { added, listed and (listed:gsub("%s+", " ")) })
  end

  setup(function()
    local t = setmetatable({ m = 1 }, { __index = { method = print } })
    rawset(_G, "sample", { D = domain.new({ outside = shape.disk(2, 1) }), t = t })
  end)

  teardown(function()
    rawset(_G, "sample", nil)
  end)

  it("knows globals, keywords and fields", function()
    completes("x = 1 + doma", "in")
    completes("functi", "on")
    completes("print(shape.di", "sk")
    completes("'a'..shape.pol", "y", "polygon polyline")
    completes("sample.t.", "m", "m method")
  end)

  it("knows the fields and methods of gfun's values", function()
    completes("sample.D.b", "", "base breakpoints")
    completes("sample.D:b", "reakpoints")
    completes("sample.D.base:a", "", "abs arg")
    completes("sample.t:", "method")
    completes("_VERSION:up", "per")
  end)

  it("offers nothing where it knows nothing", function()
    for _, line in ipairs({ "absent.x", "absent.a.", "math.pi.", "1.", "sample.zz" }) do
      completes(line, "")
    end
    completes("f():pri")
  end)
end)
