-- Runs after the set-up of docs/editors.md, with a failing a.ml open, and writes what it saw.
local function wait(what, condition)
  assert(vim.wait(300000, condition, 10), "never saw " .. what)
end

local function shows(title)
  for _, lens in ipairs(vim.lsp.codelens.get(vim.api.nvim_get_current_buf())) do
    if lens.command.title == title then
      return true
    end
  end
  return false
end

local function ask(method, line, character)
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(),
    position = { line = line, character = character },
  }
  local _, answer = next(vim.lsp.buf_request_sync(0, method, params, 300000))
  return answer.result
end

local ok, seen = pcall(function()
  wait("a failure", function() return #vim.diagnostic.get(0) > 0 and shows("failed") end)
  local found = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  vim.api.nvim_buf_set_text(0, found.lnum, found.end_col - 1, found.lnum, found.end_col, { "1" })
  wait("a proof", function() return #vim.diagnostic.get(0) == 0 and shows("proved") end)
  return {
    code = found.code,
    text = line:sub(found.col + 1, found.end_col),
    hover = ask("textDocument/hover", 3, 2).contents.value,
    definition = ask("textDocument/definition", 2, 16).range.start.line,
  }
end)
vim.fn.writefile({ vim.fn.json_encode(ok and seen or { error = seen }) }, "seen.json")
vim.cmd("qall!")
