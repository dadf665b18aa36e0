name: railfunctions
infra:
  provider: bicep
  path: infra-bicep
services:
  app:
    project: functions
    language: dotnet
    host: function
