-- The colours and the options that all pictures share.
local check = require("gfun.check")
local gnuplot = require("gfun.plot.gnuplot")

local style = {}

-- Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
style.blue, style.vermilion, style.black = "#0072b2", "#d55e00", "#000000"
style.colours = { style.blue, style.vermilion, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", style.black }

local function pair_of(item)
  return check.rule("number[]", function(pair, what)
    pair = check.list(item)(pair, what)
    if #pair ~= 2 then
      check.fail("%s must be two numbers, and has %d", what, #pair)
    end
    return pair
  end)
end

style.range = check.rule("number[]", function(range, what)
  range = pair_of(check.real)(range, what)
  if range[1] >= range[2] then
    check.fail("%s must be { low, high }, not { %.15g, %.15g }", what, range[1], range[2])
  end
  return range
end)

local legend =
  check.choice("top left", "top right", "bottom left", "bottom right", "outside", "below", "none")

style.options = {
  { "file", gnuplot.file, "a name that ends in .png, .svg or .pdf (default: draw in the terminal)" },
  { "title", check.text, "plain text above the picture" },
  { "labels", check.list(check.text), "plain text for the entries of the legend" },
  { "legend", legend, "where the legend goes" },
  { "xlabel", check.text, "plain text along the horizontal axis" },
  { "ylabel", check.text, "plain text along the vertical axis" },
  { "xrange", style.range, "`{ low, high }` of the horizontal axis" },
  { "yrange", style.range, "`{ low, high }` of the vertical axis" },
  { "size", pair_of(check.between(2, 30)), "`{ width, height }` in inches" },
  { "dpi", check.between(30, 600), "the pixels in an inch of a PNG", 200 },
}

---Appends a point to the data of a layer.
---@param data number[]
function style.add(data, x, y)
  local n = #data
  data[n + 1], data[n + 2] = x, y
end

---Ends a line in the data of a layer.
---@param data number[]
function style.lift(data)
  if data[1] and data[#data] == data[#data] then
    style.add(data, 0 / 0, 0 / 0)
  end
end

return style
