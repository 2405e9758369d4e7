-- Drives `sate lsp` with Neovim's own client, on the file that is open, and prints what Neovim then shows.
local function show(...) io.stdout:write(table.concat({ ... }, " "), "\n") end

local publications, exit_code = 0, nil
local client = vim.lsp.start_client({
  name = "sate",
  cmd = { "sate", "lsp", "--stdio" },
  root_dir = vim.fn.getcwd(),
  flags = { debounce_text_changes = 0 },
  on_exit = function(code) exit_code = code end,
  handlers = {
    ["textDocument/publishDiagnostics"] = function(...)
      publications = publications + 1
      return vim.lsp.diagnostic.on_publish_diagnostics(...)
    end,
  },
})

local patience = 300000

-- Does something that makes the server check the text, and prints the diagnostics with the text under each.
local function after(title, action)
  local before = publications
  action()
  assert(vim.wait(patience, function() return publications > before end, 5), "no diagnostics")
  show(title .. ":")
  for _, found in ipairs(vim.diagnostic.get(0)) do
    local line = vim.fn.getline(found.lnum + 1)
    show(" ", "[" .. line:sub(found.col + 1, found.end_col) .. "]", vim.split(found.message, "\n")[1])
  end
end

local function ask(method, pattern, params)
  assert(vim.fn.search(pattern, "cw") > 0, pattern)
  local answers = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params(), patience))
  return answers[client].result
end

local function main()
  after("opened", function() vim.lsp.buf_attach_client(0, client) end)
  after("fixed", function()
    local fix = ask("codeAction", "_pk", vim.lsp.util.make_range_params)[1]
    vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  end)
  show(ask("hover", "B -> A", vim.lsp.util.make_position_params).contents.value)
  vim.lsp.util.jump_to_location(ask("definition", "NB secret", vim.lsp.util.make_position_params), "utf-16")
  show("declared at:", vim.fn.getline("."):sub(vim.fn.col(".")))
  after("repaired", function() vim.cmd("silent %s/{NA, NB}/{NA, NB, B}/") end)
  vim.lsp.stop_client(client)
  vim.wait(patience, function() return exit_code ~= nil end, 5)
  show("exit", tostring(exit_code))
end

local succeeded, fault = pcall(main)
if not succeeded then show(fault) end
vim.cmd("qall!")
