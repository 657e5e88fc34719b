return {
  cmd = { 'lingua-ls', '--stdio' },
  filetypes = { 'lingua' },
  root_markers = { 'lingua.toml', '.git' },
}
