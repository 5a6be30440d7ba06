local catalogue = require("gfun.help.catalogue")
local core = require("gfun.core")
local support = require("support")
local text_of = require("gfun.help")

-- Calls check(complain), and fails with all its complaints.
local function audit(check)
  local complaints = {}
  check(function(format, ...)
    complaints[#complaints + 1] = format:format(...)
  end)
  table.sort(complaints)
  assert(#complaints == 0, table.concat(complaints, "\n") .. "\nThen run `make docs`.")
end

local function set_of_keys(...)
  local set = {}
  for _, t in ipairs({ ... }) do
    for key in pairs(t) do
      set[key] = true
    end
  end
  return set
end

-- The public names: "solve.g" in a module, and "shape/count" for a field or method of a type.
local function registered()
  local names, types = {}, {}
  for name, value in pairs(gfun) do
    names["gfun." .. name] = type(value) ~= "table" or nil
    for member in pairs(type(value) == "table" and value or {}) do
      names[name .. "." .. member] = true
    end
  end
  local D = domain.new({ outside = shape.disk(2, 1) })
  local sweep, info = solve.sweep(D, { 2 }, { h = true })
  types.sweep, types.info = set_of_keys(sweep, getmetatable(sweep).__index), set_of_keys(info)
  for noun, members in pairs(types) do
    for member in pairs(members) do
      names[noun .. "/" .. member] = true
    end
  end
  for _, meta in pairs(debug.getregistry()) do
    for _, member in ipairs(type(meta) == "table" and meta.__names or {}) do
      names[meta.__name:match("[^.]*$") .. "/" .. member] = true
    end
  end
  return names
end

local function annotated()
  local names = {}
  for _, section in ipairs(catalogue.sections) do
    for _, comment in ipairs(section.comments) do
      for _, field in ipairs(comment.field) do
        names[section.name .. (comment.is_module and "." or "/") .. field.name:match("[^?]*")] = true
      end
    end
    for _, entry in ipairs(section.entries) do
      names[entry.name:gsub(":", "/")] = true
    end
  end
  return names
end

describe("the annotations", function()
  it("name just the functions, methods and fields that exist", function()
    local real, described = registered(), annotated()
    audit(function(complain)
      for name in pairs(set_of_keys(real, described)) do
        local shown = name:gsub("(.*)/(.*)", "the field or method '%2' of gfun.%1")
        if not described[name] then
          complain("Annotate %s: in lua/gfun/meta if it is written in C, or else in place.", shown)
        elseif not real[name] then
          complain("Remove the annotation of %s from lua/gfun: it does not exist.", shown)
        end
      end
    end)
  end)

  it("name just the tables of options that are declared", function()
    audit(function(complain)
      local unused = set_of_keys(core.options)
      for _, entry in ipairs(catalogue.entries) do
        for _, set in ipairs(entry.options) do
          unused[set.key] = nil
          if not core.options[set.key] then
            complain('Declare the options "%s" with options_publish or check.options.', set.key)
          end
        end
      end
      for key in pairs(unused) do
        complain("Add `---@param opts? gfun.options.%s` to the annotation of %s.", key:gsub(":", "."), key)
      end
    end)
  end)

  it("give each function a text, an example and its parameters", function()
    audit(function(complain)
      for _, entry in ipairs(catalogue.entries) do
        local names = {}
        for k, param in ipairs(entry.param) do
          names[k] = param.name:match("[^?]*")
        end
        if entry.signature ~= ("%s(%s)"):format(entry.name, table.concat(names, ", ")) then
          complain("Give %s one @param for each parameter, in order.", entry.signature)
        end
        if not (entry.text[1] and entry.example[1]) then
          complain("Give %s a sentence, and an example in a ```lua block.", entry.name)
        end
      end
    end)
  end)

  it("give each function of a module as many parameters as it takes", function()
    audit(function(complain)
      for _, entry in ipairs(catalogue.entries) do
        local module, name = entry.name:match("(.*)%.(.*)")
        local f = module and (gfun[module] or gfun)[name]
        local most = f and tonumber(select(2, pcall(f, ("x"):rep(9):byte(1, 9))):match("it takes (%d+)"))
        if f and most ~= #entry.param then
          complain("Mend the parameters of %s: it takes %s.", entry.signature, most)
        end
      end
    end)
  end)

  it("are what the generated files were made from", function()
    for path, text in pairs(loadfile("scripts/reference.lua")("required")) do
      local file <close> = io.open(path)
      assert(file and file:read("a") == text, path .. " is stale: run `make docs`, and commit the result.")
    end
  end)
end)

describe("help", function()
  it("lists the modules, and is loaded only when it is called", function()
    local code = 'print(package.loaded["gfun.help"]) help()'
    local out, err, status = support.shell(support.gfun .. " -e " .. support.quote(code))
    assert.matches("^nil\n.*\n  solve +g h sweep.*\nExample:\n", out)
    assert.same({ "", 0 }, { err, status })
  end)

  it("describes a function with its options and an example", function()
    assert.matches("^solve%.g%(D, r, opts%)\n\nThe probability.*\n  tol +number: the error allowed.*Example:",
      text_of(solve.g))
    assert.matches("In radii:\n  from +number.*In opts:\n  h +boolean", text_of(solve.sweep))
    assert.matches("In opts:\n.*  ratio ", text_of(family.cantor))
  end)

  it("finds a topic by its value, its name or its last word", function()
    local E = shape.disk(2, 1)
    local s, info = solve.sweep(domain.new({ outside = E }), { 2 })
    for topic, name in pairs({
      [E] = "shape", [shape] = "shape", [E.count] = "shape:count", [s] = "sweep", [s.save] = "sweep:save",
      [info] = "info", [gfun] = "gfun", [gfun.i] = "complex", [help] = "gfun.help", disk = "shape.disk",
      ["gfun.solve.g"] = "solve.g", ["domain.contains"] = "domain:contains",
    }) do
      assert.equal(name, text_of(topic):match("[%w_.:]*"))
    end
  end)

  it("has an example on every page", function()
    for _, list in ipairs({ catalogue.sections, catalogue.entries }) do
      for _, topic in ipairs(list) do
        assert.matches("\nExample:\n", text_of(topic.name))
      end
    end
  end)

  it("says when it has none", function()
    for topic, text in pairs({
      ["shape.dsik"] = '"shape.disk"?', conj = '"complex:conj" or "shape:conj"',
      [print] = "no help on a function", [1] = "no help on 1", ["a\0"] = "zero byte",
    }) do
      support.fails(function() help(topic) end, "help_spec.lua:", "help: ", text)
    end
  end)
end)
