name: A bug
description: Something does not work as the manual says. For a vulnerability, read SECURITY.md instead.
body:
  - type: textarea
    attributes:
      label: What happened, and what did you expect?
      description: Give the steps. Say so if it takes a reload or a second tab.
    validations:
      required: true
  - type: textarea
    attributes:
      label: Your set-up
      description: Your call of provideAuth, with its features.
      render: typescript
    validations:
      required: true
  - type: input
    attributes:
      label: Versions
      description: Of ngx-bearer, Angular, the browser and the backend.
    validations:
      required: true
  - type: textarea
    attributes:
      label: What the devtools or the console say
      description: Leave out tokens, cookies and passwords.
