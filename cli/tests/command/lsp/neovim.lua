-- Edits the open file, which has `totl` for `total` once, through Neovim's own client.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "no " .. what)
end

local function ask(method, extra)
  local here = { textDocument = { uri = vim.uri_from_bufnr(0) } }
  local replies = vim.lsp.buf_request_sync(0, method, vim.tbl_extend("keep", here, extra), 60000)
  local _, reply = next(replies)
  return assert(reply.result, method)
end

local function edit()
  wait_for("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  assert(line:sub(found.col + 1, found.end_col) == "totl", "the diagnostic is misplaced")

  local _, units = vim.str_utfindex(line, found.col)
  local at = { line = found.lnum, character = units }
  local range = { start = at, ["end"] = at }
  local fix = ask("textDocument/codeAction", { range = range, context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  wait_for("clean report", function() return #vim.diagnostic.get(0) == 0 end)

  assert(ask("textDocument/hover", { position = at }).contents.value:find("total: int"))
  assert(ask("textDocument/definition", { position = at }).range.start.line == 0)
  local labels = vim.tbl_map(function(item) return item.label end, ask("textDocument/completion", { position = at }))
  assert(vim.tbl_contains(labels, "total"))
  vim.cmd("write")

  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.cmd("normal gd")
  wait_for("jump", function() return vim.api.nvim_win_get_cursor(0)[1] == 1 end)
end

local is_done, why = pcall(edit)
if not is_done then io.stderr:write(tostring(why)) end
vim.cmd(is_done and "qall!" or "cquit")
