name: A feature or a backend
description: Something that you can't do, or a backend that does not fit.
body:
  - type: textarea
    attributes:
      label: What do you want to do?
      description: Say what you do today in its place.
    validations:
      required: true
  - type: textarea
    attributes:
      label: The backend's requests and replies
      description: With their statuses. Replace tokens, cookies and passwords.
      render: text
