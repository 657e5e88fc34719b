- id: lingua-check
  name: lingua check
  description: Report the mistakes in Lingua programs.
  entry: lingua check
  language: python
  files: \.lingua$
  require_serial: true
- id: lingua-format
  name: lingua format
  description: Lay Lingua programs out in the standard style.
  entry: lingua format
  language: python
  files: \.lingua$
  require_serial: true
