local files = require("files")
local support = require("support")

local function utf16(text, order)
  return (text:gsub(utf8.charpattern, function(c)
    return string.pack(order .. "I2", utf8.codepoint(c))
  end))
end

-- The numbers of a shape's parts, in the order of a table's usual columns.
local function numbers(E)
  local list = {}
  for part in E:parts() do
    for _, z in ipairs(part.points or { part.center }) do
      table.move({ z.re, z.im }, 1, 2, #list + 1, list)
    end
    list[#list + 1] = part.radius
  end
  return list
end

describe("shape.read", function()
  local path = files.folder(before_each, after_each)

  local function read(bytes, options)
    return shape.read(files.write(path("table"), bytes), options)
  end

  for name, bytes in pairs({
    ["plain rows"] = "1.5,-2,0.25\n4,0,1",
    ["a header in any case and order"] = "Radius, X ,y\n.25,1.5,-2\n1.,+4,0\n",
    ["NumPy's savetxt"] = "# r x y\n2.500000000000000000e-01 1.5e+00 -2.0e+00\n1.0e+00 4.0e+00 0.0e+00\n",
    ["a comment header with commas"] = "# made today\n# y,x,r\n# sizes in mm\n-2,1.5,0.25\n0,4,1\n",
    ["MATLAB's save -ascii"] = "   1.5000000e+00  -2.0000000e+00   2.5000000e-01\n   4   0   1\n",
    ["MATLAB's save -tabs"] = "% disks\n   1.5e+00\t  -2.0e+00\t   2.5e-01\t\n   4.0e+00\t   0\t   1\t\n",
    ["Fortran's exponents"] = "1.5D+00 -2d0 2.5D-01\n4 0 1\n",
    ["semicolons and decimal commas"] = "sep=;\r\nx;y;r\r\n1,5;-2;0,25\r\n4;0;1\r\n",
    ["tabs and decimal commas"] = "1,5\t-2\t0,25\r4\t0\t1\r",
    ["spaces and decimal commas"] = "1,5 -2 0,25\n4 0 1\n",
    ["quoted cells"] = '"x","y","r"\n"1,5","-2","0,25"\n4,0,1\n',
    ["a sheet with a title and margins"] = '\u{feff},Run 3 of 2024,,,\n,,,,\n,x,y,r,\n'
      .. ',1.5,-2,0.25,\n"# a, b",,\n,4,0,1,\n,,,,\n',
    ["titles and no header"] = "Two disks\nExported 2024-01-02\n\n1.5,-2,0.25 # first\n\n4,0,1\n",
    ["a title in a code page"] = "Kreisgr\xf6\xdfen\n1.5;-2;0.25\r\r\n4;0;1\r\n\x1a",
    ["blank lines and cells of spaces"] = "   \n1.5, -2, 0.25,  \n \t \n#  \n4, 0, 1, \n",
    ["typographic signs"] = "1.5\u{a0},\u{2212}2,0.25\n4,0,1\n",
    ["UTF-16"] = utf16("\u{feff}Größen\r\nx\ty\tr\r\n1.5\t-2\t0.25\r\n4\t0\t1\r\n", "<"),
    ["UTF-16 without a mark"] = utf16("1.5,-2,0.25\n4,0,1\n", ">"),
  }) do
    it("takes " .. name, function()
      assert.same({ 1.5, -2, 0.25, 4, 0, 1 }, numbers(read(bytes)))
    end)
  end

  it("takes slits and a polygon", function()
    assert.same({ 1, 3, 2, 4 }, numbers(read("X_1,x2,y1,y2\n1,2,3,4\n")))
    assert.same({ 1, 2, 3, 4, 5, 6, 7, 9 }, numbers(read("1 2 3 4\n5 6 7 9\n")))
    assert.same({ 1, 5, 2, 5, 2, 7 }, numbers(read("1,5\n2,5\n2,7\n1,5\n")))
    assert.same({ 1.5, 0, 2.5, 0, 2, 7 }, numbers(read("y;x\n0;1,5\n0;2,5\n7;2\n")))
  end)

  it("gives what the constructors give", function()
    local function g(E)
      return (solve.g(domain.new({ outside = E }), 3))
    end
    local E = shape.disk({ 2, 0.5 }, 0.4) | shape.disk({ -1.5, 1.25 }, 0.3)
    assert.equal(g(E), g(shape.read("tests/data/shape/disks.csv")))
  end)

  it("tells decimals from thousands by the other numbers, or by the option", function()
    assert.same({ 1.234, 2, 0.5 }, numbers(read("1,234;2;0,5")))
    assert.same({ 1.234, 2, 1 }, numbers(read("1.234,2,1")))
    assert.same({ 1.234, 2, 1 }, numbers(read("1,234;2;1", { decimal = "," })))
    support.fails(function()
      read("1.234;2;1", { decimal = "," })
    end, "line 1", "decimal mark ','")
  end)

  for bytes, message in pairs({
    ["1,234;2;1\n"] = "line 1: the ',' in '1,234' may mark decimals or thousands",
    ["4;2;1\n1.234;2;1\n"] = "line 2: the '.' in '1.234' may mark",
    ["1.234;2;0,5\n"] = "line 1: '0,5' does not go with '1.234'",
    ['x,y,r\n"1,234.5",2,1\n'] = "line 2: x is '1,234.5', which is not a plain number",
    ["x\ty\tr\n1 234\t2\t1\n"] = "line 2: x is '1 234'",
    ["1 234\t2\t1\n5\t6\t7\n"] = "line 1: '1 234 2 1' is not a row of 3 numbers",
    ["1,000,2,1\n"] = "line 1: '000' may be the rest",
    ["x,y\n1,5,2,5\n"] = "line 2: '1,5,2,5' has 4 columns, and the header has 2 (a comma inside",
    ["x;y\n1,5\n2,5\n2,7\n"] = "line 2: '1,5' has 1 column",
    ["r\n1,5\n2,5\n2,7\n"] = "line 1",
    ["1,2,3\n1,5,2,3\n"] = "line 2: '1,5,2,3' has 4 columns",
    ["l.5,2,3\n4,5,6\n"] = "line 1: 'l.5,2,3' is not a row of 3 numbers",
    ["1.5.2 3\n4,5,6\n"] = "line 1: '1.5.2 3' is not a row",
    ["1,2\t3\n4,5,6\n7,8,9\n"] = "line 2",
    ["NaN,NaN,3\n4,5,6\n"] = "line 1: 'NaN,NaN,3' is not a row",
    ["NaN;NaN;3\n4,5,6\n"] = "line 1: 'NaN;NaN;3' is not a row",
    ["x,y,r\n1,2,three\n"] = "line 2: r is 'three'",
    ["# x y r\n1 2 3O\n4 5 6\n"] = "line 2: r is '3O'",
    ["4,5,6\n#N/A,2,3\n"] = "line 2: x is '#N/A'",
    ["4,5,6\n#DIV/0!,2,3\n"] = "line 2: x is '#DIV/0!'",
    ["4,5,6\n1,inf,3\n"] = "line 2: y is 'inf'",
    ["4,5,6\n1,1e999,3\n"] = "line 2: y is '1e999', which is too large",
    ["4,5,6\n1,,3\n"] = "line 2: y is missing",
    ["4,5,6\n,2,3\n"] = "line 2: x is missing",
    ["4\t5\t6\t7\n1\t\t3\t4\n"] = "line 2: y1 is missing",
    [",x,y\n0,1,1\n1,2,1\n2,2,2\n"] = "line 2: '0,1,1' begins in a column that is empty in the header",
    ["x,y,r,colour\n1,2,3,4\n"] = "line 1: unknown column 'colour'",
    ["x,y,diameter\n1,2,3\n"] = "line 1: unknown column 'diameter'",
    ["# x y z\n1 2 3\n"] = "line 1: unknown column 'z'",
    ["# radius cx cy\n1 2 3\n"] = "line 1: unknown column 'cx'",
    ["size,east,north\n1,2,3\n"] = "line 1: unknown column 'size'",
    ["size;east;north\n1,2,3\n"] = "line 1: unknown column 'size'",
    ["# the columns here are r, x and y\n1,2,3\n"] = "line 1 names the columns in an order of its own",
    ["x,x,r\n1,2,3\n"] = "line 1: the columns must be",
    ["1,2,3,4,5\n"] = "line 1: '1,2,3,4,5' has 5 columns",
    ["x,y,r\n"] = "no rows",
    ["\n\n"] = "no rows",
    ["PK\3\4\20\0\6\0"] = "not a text file",
    ["\xff\xfe1\0,\0002"] = "UTF-16LE text is broken",
    ["x,y,r\n1,2,3\n\n1,2,-3\n"] = "line 4: the radius must be positive",
    ["1,2,3\n1e99,2,3\n"] = "line 2: x must be at most 1e+60",
    ["# slits\n1,2,1,2\n"] = "line 2: the slit has no length",
    ["x,y\n0,0\n1,1\n1,0\n0,1\n"] = "lines 2 and 4: the polygon crosses itself",
    ["0,0\n1,1\n"] = "lines 1 to 2: two columns make a polygon",
  }) do
    it(("refuses %q"):format(bytes), function()
      support.fails(function()
        read(bytes)
      end, "read_spec.lua", path("table"), message)
    end)
  end

  it("refuses too many lines, and too long a line", function()
    support.fails(function()
      read(("\n"):rep(2000001))
    end, "the limit is 2000000")
    support.fails(function()
      read(("1,"):rep(6000))
    end, "line 1 is too long")
  end)
end)
