targetScope = 'subscription'

@description('Names the resource group, and makes the other names unique.')
@minLength(1)
@maxLength(40)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('Where alerts are sent. Without it they show only in the portal.')
param alertEmail string = ''

@description('A user or an application that may drop files into the inbox.')
param uploaderPrincipalId string = ''

@description('When the network is reassessed, in UTC. It runs once a month however often this fires.')
param reassessmentSchedule string = '0 0 2 1 * *'

@description('The most instances that the app may scale to.')
@minValue(40)
@maxValue(1000)
param maximumInstances int = 40

var name = 'railfn${uniqueString(subscription().id, environmentName, location)}'

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: { 'azd-env-name': environmentName }
}

module storage 'storage.bicep' = {
  scope: group
  params: { name: name, location: location, uploaderPrincipalId: uploaderPrincipalId }
}

module monitoring 'monitoring.bicep' = {
  scope: group
  params: { name: name, location: location, alertEmail: alertEmail }
}

module app 'app.bicep' = {
  scope: group
  params: {
    name: name
    location: location
    storageName: storage.outputs.name
    insightsName: monitoring.outputs.insightsName
    reassessmentSchedule: reassessmentSchedule
    maximumInstances: maximumInstances
  }
}

// Last, which gives the topic's role the longest time to take effect before Event Grid checks it.
module events 'events.bicep' = {
  scope: group
  params: { topicName: storage.outputs.topicName, storageName: storage.outputs.name }
  dependsOn: [app]
}

output AZURE_RESOURCE_GROUP string = group.name
output AZURE_FUNCTION_APP string = app.outputs.name
output AZURE_STORAGE_ACCOUNT string = storage.outputs.name
output RAILFN_API string = app.outputs.api
