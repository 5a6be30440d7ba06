local support = require("support")

describe("the gfun command", function()
  local folder

  local function run(words, before)
    return support.shell(("cd %s && %s %s %s"):format(folder, before or "", support.gfun, words))
  end

  local function write(name, text)
    local file <close> = assert(io.open(folder .. "/" .. name, "w"))
    file:write(text)
  end

  local function prints(expected, words, before)
    assert.same({ expected, "", 0 }, { run(words, before) })
  end

  local function fails(text, words, before)
    local _, err, status = run(words, before)
    assert.matches(text, err, 1, true)
    assert.equal(1, status)
  end

  setup(function()
    folder = support.shell("mktemp -d"):match("[^\n]+")
    write("args.lua", "#!/usr/bin/env gfun\nprint(arg[-1], arg[0], #arg, ...)")
    write("answer.lua", "return 42")
    write("-", "print('a file')")
  end)

  teardown(function()
    support.shell("rm -r " .. folder)
  end)

  it("sets the globals to the members of the module", function()
    for _, name in ipairs({ "shape", "domain", "map", "solve", "family", "plot", "help" }) do
      assert.equal(require("gfun")[name], _G[name])
    end
    assert.equal(require("gfun"), gfun)
  end)

  it("passes a script its arguments", function()
    prints("-W\targs.lua\t2\t-e\tb c\n", "-W args.lua -e 'b c'")
    prints("-\tx\n", "- x", "echo 'print(arg[0], ...)' |")
    prints("a file\n", "-- -")
    prints("-e\t2\n", "-e 'print(arg[1], #arg)'")
  end)

  it("runs -e and -l in their order", function()
    prints("nil\n42\t42\n", "-e 'print(answer)' -l answer -lx=answer '-eprint(answer, x)'")
    fails("module 'absent' not found", "-l absent")
  end)

  it("reads standard input when it has nothing else to do", function()
    prints("42\n", "-l answer", "echo 'print(answer)' |")
    prints("", "-e ''", "echo 'print(1)' |")
    fails("stdin:1: broken\nstack traceback:", "", "echo 'error(\"broken\")' |")
    fails("stdin:1: syntax error", "", "echo 'x y' |")
  end)

  it("heeds LUA_INIT and LUA_PATH, except under -E", function()
    prints("1\n", "-e 'print(x)'", "LUA_INIT=x=1")
    prints("2\n", "-e 'print(x)'", "LUA_INIT=x=1 LUA_INIT_5_4=x=2")
    prints("a file\n", "-e ''", "LUA_INIT=@-")
    prints("nil\t42\n", "-E -l answer -e 'print(x, answer)'", "LUA_INIT=x=1 LUA_PATH=none")
  end)

  it("turns warnings on with -W", function()
    assert.same({ "", "Lua warning: b\n", 0 }, { run([[-e 'warn("a")' -W -e 'warn("b")']]) })
  end)

  it("reports its version and its use", function()
    assert.matches("^gfun " .. gfun.version .. " %(Lua 5%.4[.%d]*%)\n$", (run("-v")))
    assert.matches("OpenBLAS core: %w+\nvector kernels: base\nthreads: 3\n",
      (run("--threads 3 --version", "GFUN_ISA=base")))
    assert.matches("^usage: gfun.*%-%-threads N", (run("--help")))
  end)

  it("refuses a bad command line", function()
    fails("unrecognized option '-x'", "-x")
    fails("unrecognized option '-iv'", "-iv")
    fails("'-e' needs an argument", "-e")
    fails("cannot open absent.lua", "absent.lua")
    for _, count in ipairs({ "", " 0", " 2x", "=257", " -1" }) do
      fails("--threads needs a whole number from 1 to 256", "--threads" .. count)
    end
  end)

  it("reports errors of any type", function()
    fails("(error object is a table value)", "-e 'error({})'")
    fails("gfun: mine", [[-e 'error(setmetatable({}, { __tostring = function() return "mine" end }))']])
    assert.equal(7, select(3, run("-e 'os.exit(7, true)'")))
  end)

  it("fails when its output is lost", function()
    local lost = "cannot write to standard output"
    for _, code in ipairs({ "print(1)", "io.write(1)", "io.write(1) os.exit(0)", "pcall(print, 1)" }) do
      fails(lost .. ": No space left", ("-e '%s' >/dev/full"):format(code))
    end
    fails(lost, "--help >/dev/full")
    fails(lost, [[-e 'local f = io.open("other", "w") print(1)' >&-]])
    for _, call in ipairs({ "print", "io.write", "io.stdout:write" }) do
      local code = ("for _ = 1, 1e7 do %s(1) end os.exit(9)"):format(call)
      local _, err = run(("-e '%s'; echo $? >&2; } | true"):format(code), "{")
      assert.matches(lost .. ": Broken pipe.*\n1\n$", err)
      assert.equal(1, select(2, err:gsub(lost, "")))
    end
  end)

  it("ends a script on Ctrl-C, whatever the script is doing", function()
    local start = "io.popen('kill -INT $PPID') "
    for _, code in ipairs({
      start .. "while true do end",
      "while true do pcall(function() " .. start .. "while true do end end) end",
      "coroutine.wrap(function() " .. start .. "while true do end end)()",
      "coroutine.resume(coroutine.create(function() " .. start .. "while true do end end)) while true do end",
    }) do
      local _, err, status = run("-e " .. support.quote(code) .. "; exit $?")
      assert.matches("gfun: interrupted", err)
      assert.equal(130, status)
    end
  end)

  it("leaves coroutines as they are in stock Lua", function()
    local co = coroutine.create(function(a, b)
      return coroutine.yield(a + b, nil)
    end)
    assert.same({ n = 3, true, 3 }, table.pack(coroutine.resume(co, 1, 2)))
    assert.same({ true, "x" }, { coroutine.resume(co, "x") })
    assert.same({ false, "cannot resume dead coroutine" }, { coroutine.resume(co) })
    assert.is_true(coroutine.close(co))
    assert.equal(0, select("#", coroutine.wrap(function(...) return ... end)()))
    assert.equal(co, select(2, pcall(coroutine.wrap(error), co)))
    support.fails(function() coroutine.resume(1) end, "bad argument #1 to 'resume'")
  end)

  it("gives a prompt with -i, after the script", function()
    write("typed", "x +\n1\nlocal y = {\nx }\ny, nil\nerror('no')\nfor = \n_PROMPT = '? '\n(")
    local out, err, status = run("-i -e x=2 <typed")
    assert.equal("> >> 3\n> >> > { 2 }\tnil\n> > > ? >> \n? \n", out:match("\n(.*)"))
    assert.matches("^stdin:1: no\nstdin:1: <name> expected near '='\nstdin:1: [^\n]*<eof>\n$", err)
    assert.equal(0, status)
  end)
end)
