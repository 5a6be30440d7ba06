-- Abuse of everything public. What there is to call is found by walking the tables and metatables.
local files = require("files")
local support = require("support")

local function outside(E)
  return domain.new({ outside = E })
end

-- One of each type of object.
local function specimens()
  local E = shape.disk(2, 0.5)
  local D = outside(E)
  local u, info = solve.field(D, 3, { tol = 1e-2 })
  return { gfun.i, E, D, u, info, map.affine(2, 1), map.lens(1, 0.5, 1), (solve.sweep(D, { 0, 1 })) }
end

-- A sorted list of { name, function, self }.
local function callables(objects)
  local found = {}
  local function add(prefix, members, object)
    for name, member in pairs(members) do
      if type(member) == "function" and name ~= "__gc" and name ~= "help" then
        found[#found + 1] = { prefix .. name, member, object }
      elseif type(member) == "table" and name ~= "__names" then
        add(prefix .. name .. ".", member, object)
      end
    end
  end
  add("gfun.", gfun)
  for k, object in ipairs(objects) do
    local meta, members = getmetatable(object), {}
    for _, name in ipairs(meta.__names or {}) do
      members[name] = object[name]
    end
    add(("%s %d:"):format(meta.__name, k), meta, object)
    add(("%s %d:"):format(meta.__name, k), members, object)
  end
  table.sort(found, function(a, b)
    return a[1] < b[1]
  end)
  return found
end

local function values_for(objects)
  local cycle = {}
  cycle[1], cycle[2] = cycle, cycle
  local values = {
    true, false, 0, 1, 2, -1, 0.5, 0 / 0, 1 / 0, -1 / 0, 1e308, 5e-324, 1e59, 1e-59, math.maxinteger,
    math.mininteger, "", "1", "%s%n", "a\0b", ("x"):rep(5000), io.stdout, coroutine.create(error), cycle,
    {}, { 1 }, { 1, 2 }, { 0 / 0, 0 }, { 1, "2" }, { 1, nil, 3 }, { [1 << 40] = 1 }, { [0.5] = 1 }, { {} },
    { 1, { 1, 1 }, { 0, 2 } }, { objects[2], 1 }, error, coroutine.yield, collectgarbage, math.sqrt,
    setmetatable({}, { __name = "gfun.shape" }), setmetatable({}, getmetatable(objects[#objects])),
    setmetatable({}, getmetatable(objects[3])), setmetatable({}, { __call = error }),
  }
  return table.move(objects, 1, #objects, #values + 1, values)
end

-- Lua's own wording means that a check is missing, and a built-in module's position is no use to a user.
local function check_message(name, message)
  local clear = type(message) == "string"
    and message:find("^[^\n]*binding_spec%.lua:%d+: %a[%w_.]*:")
    and not message:find("%[gfun")
    and not (message:find("attempt to") or message:find("bad argument"))
  if not clear and not tostring(message):find("failed at", 1, true) then
    error(("%s raised %q"):format(name, tostring(message)), 2)
  end
end

-- True if the call worked.
local function try(name, f, ...)
  local ok, result = pcall(function(...)
    return (f(...))
  end, ...)
  if not ok then
    check_message(name, result)
  elseif result ~= result then
    error(name .. " returned NaN")
  end
  return ok
end

local function resident_megabytes()
  return tonumber(files.read("/proc/self/status"):match("VmRSS:%s*(%d+)")) / 1000
end

for _, mode in ipairs({ "incremental", "generational" }) do
  describe("under the " .. mode .. " collector, the binding", function()
    local before

    before_each(function()
      before = collectgarbage(mode)
    end)
    after_each(function()
      collectgarbage(before)
    end)

    it("answers any arguments with a result or a clear error", function()
      local objects = specimens()
      local values, all, worked = values_for(objects), callables(objects), 0
      math.randomseed(#mode)
      assert.is_true(#all > 90)
      for _, callable in ipairs(all) do
        local name, f, object = table.unpack(callable)
        local function pick()
          return values[math.random(#values + 3)]
        end
        -- A picture that works starts gnuplot, so its options are kept wrong.
        local last = name:find("plot") and 0 or nil
        for k = 1, #values + 1 do
          local value = values[k]
          worked = worked + (try(name, f, value, last) and 1 or 0)
          try(name, f, object or objects[3], last or value)
          try(name, f, value, last or pick(), pick())
          try(name, f, object or objects[3], last or 1, value)
          try(name, f, 1, last or 2, value, pick())
        end
        assert.is_false(try(name, f, object or 1, 1, 1, 1, 1, 1, 1, 1), name)
      end
      assert.is_true(worked > 100)
    end)

    it("answers any value of any option with a result or a clear error", function()
      local objects = specimens()
      local _, E, D = table.unpack(objects)
      local leading = {
        ["domain.new"] = {},
        ["shape.curve"] = { math.exp },
        ["shape.polygon"] = { { 0, 1, { 0, 1 } } },
        ["solve.g"] = { D, 0 },
        ["solve.sweep"] = { D, {} },
        ["solve.paths"] = { D, 0 },
        ["solve.capacity"] = { E },
      }
      for name in pairs(family) do
        leading["family." .. name] = name ~= "ifs" and { 2 } or nil -- that one has no options
      end
      for name, arguments in pairs(leading) do
        local module, member = name:match("(.*)%.(.*)")
        local count = #arguments + 1
        for _, option in ipairs(require("gfun.core").options[name]) do
          for _, value in ipairs(values_for(objects)) do
            -- A function's own error passes through, and a string may name a file.
            local is_path = option.name == "checkpoint" and type(value) == "string"
            if type(value) ~= "function" and not is_path then
              arguments[count] = { [option.name] = value }
              try(name .. " " .. option.name, gfun[module][member], table.unpack(arguments))
            end
          end
        end
      end
    end)

    it("outlives callbacks that fail, yield, collect or call gfun again", function()
      local function curve(f)
        return shape.curve(function(t)
          f()
          return { t, 1 }
        end)
      end
      local function dirichlet(f)
        return solve.dirichlet(outside(shape.disk(2, 1)), function()
          f()
          return 1
        end, { tol = 1e-2 })
      end
      for _, run in ipairs({ curve, dirichlet }) do
        local calls, total = 0, 0
        run(function()
          total = total + 1
          if total % 20 == 1 then
            collectgarbage("step")
            solve.g(outside(shape.disk(2, 1)), 1.5, { tol = 1e-2 })
          end
        end)
        for _, last in ipairs({ 1, total // 2, total }) do
          calls = 0
          support.fails(function()
            run(function()
              calls = calls + 1
              return calls == last and error("enough")
            end)
          end, "binding_spec.lua", "f failed at", "enough")
        end
        support.fails(
          coroutine.wrap(function()
            run(coroutine.yield)
          end),
          "yield"
        )
        local function again()
          run(again)
        end
        support.fails(again, "f failed at")
      end
    end)

    it("refuses objects that came back after they were finalised", function()
      local back
      setmetatable(specimens(), {
        __gc = function(objects)
          back = objects
        end,
      })
      collectgarbage()
      collectgarbage()
      for _, callable in ipairs(callables(specimens())) do
        for _, object in ipairs(back) do
          try(callable[1], callable[2], object, 1)
          try(callable[1], callable[2], callable[3], object)
        end
      end
      support.fails(function()
        solve.g(back[3], 1)
      end, "this domain has been collected")
    end)

    -- ASan holds freed memory back, and looks for leaks itself.
    if files.can_limit_memory() then
      it("holds steady memory over many solves", function()
        local function rounds(count)
          for k = 1, count do
            local D = outside(shape.disk(2, 1) * (1 + k / count))
            solve.g(D, 7, { tol = 1e-2, threads = 1 })
            solve.green(D, { tol = 1e-2, threads = 1 })(1)
            local _ = map.lens(1, 0.5, 1).domain:contains(0.4)
          end
          return resident_megabytes()
        end
        local settled = rounds(1500)
        assert.is_true(rounds(3000) < settled + 20)
      end)
    end
  end)
end

describe("the binding", function()
  local path = files.folder(before_each, after_each)

  -- The tables between the map and its holder keep the map's finaliser waiting.
  it("keeps an object whose finaliser falls due during a call", function()
    local script = [[
      local back, points = nil, {}
      for k = 1, 30000 do points[k] = k end
      do
        local f, wait = map.affine(2), { __gc = function() end }
        local holder = { f }
        for k = 2, 300 do holder[k] = setmetatable({}, wait) end
        setmetatable(holder, { __gc = function() back = f end })
      end
      collectgarbage("incremental", 100, 100, 1)
      repeat local _ = {} until back
      local ok, images = pcall(back, points)
      print(ok and images[30000].re or images)
      print(pcall(back, 1))
    ]]
    local out, err = files.run(path(), script)
    assert.equal("", err)
    assert.equal("60000.0\ntrue\t2+0i\n", out)
  end)
end)
