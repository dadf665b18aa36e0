using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Azure.Functions.Worker;
using Microsoft.OpenApi;
using RailFunctions.Cli.Hosting;

namespace RailFunctions.App.Tests.Cli;

/// <summary>Holds the local host against functions.metadata, which the Functions SDK builds for the real one.</summary>
public class LocalHostTests(RunningApp app)
{
    private static readonly (string Name, JsonNode Trigger)[] Built =
    [
        .. JsonNode
            .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "functions.metadata")))
            .AsArray()
            .Select(function =>
                (
                    (string)function["name"],
                    function["bindings"]
                        .AsArray()
                        .Single(binding => ((string)binding["type"]).EndsWith("Trigger", StringComparison.Ordinal))
                )
            ),
    ];

    private static IEnumerable<(string Name, JsonNode Trigger)> BuiltRoutes =>
        Built.Where(function => (string)function.Trigger["type"] == "httpTrigger");

    private static IEnumerable<(string Name, string Method, JsonNode Trigger)> Operations =>
        from function in BuiltRoutes
        from method in function.Trigger["methods"].AsArray()
        select (function.Name, (string)method, function.Trigger);

    [Fact]
    public void It_hosts_exactly_the_built_functions() =>
        Assert.Equal(
            Built.Select(function => $"{function.Name} {function.Trigger["type"]}Attribute".ToUpperInvariant()).Order(),
            LocalHost
                .Functions.Select(function => $"{function.Name} {function.Trigger.GetType().Name}".ToUpperInvariant())
                .Order()
        );

    [Fact]
    public void It_serves_exactly_the_built_routes() =>
        Assert.Equal(
            Operations
                .Select(each => $"{each.Name} {each.Method.ToUpperInvariant()} /api/{each.Trigger["route"]}")
                .Order(),
            app.Service<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
                .SelectMany(endpoint =>
                    endpoint
                        .Metadata.GetMetadata<HttpMethodMetadata>()
                        .HttpMethods.Select(method =>
                            $"{endpoint.DisplayName} {method} {endpoint.RoutePattern.RawText}"
                        )
                )
                .Order()
        );

    [Fact]
    public async Task The_description_is_valid_OpenAPI_with_exactly_the_built_routes()
    {
        string text = await app.Http.GetStringAsync("openapi.json");
        Assert.Empty(OpenApiDocument.Parse(text, "json").Diagnostic.Errors);
        Assert.Equal(
            Operations
                .Select(each =>
                    $"{each.Method} /{each.Trigger["route"]} {(string)each.Trigger["authLevel"] == "Function"}"
                )
                .Order(),
            JsonNode
                .Parse(text)["paths"]
                .AsObject()
                .SelectMany(path =>
                    path.Value.AsObject()
                        .Select(operation =>
                            $"{operation.Key} {path.Key} {operation.Value["security"].AsArray().Count > 0}"
                        )
                )
                .Order()
        );
    }

    [Fact]
    public void Only_health_goes_without_a_key() =>
        Assert.Equal(
            ["health"],
            BuiltRoutes
                .Where(function => (string)function.Trigger["authLevel"] != "Function")
                .Select(function => (string)function.Trigger["route"])
        );

    [Fact]
    public void No_two_routes_overlap_since_the_real_host_gives_literals_no_priority()
    {
        string[][] routes =
        [
            .. BuiltRoutes
                .Select(function => (string)function.Trigger["route"])
                .Distinct()
                .Select(route => route.Split('/')),
        ];
        Assert.All(routes, route =>
            Assert.Single(routes, other =>
                other.Length == route.Length
                && route
                    .Zip(other)
                    .All(pair => pair.First == pair.Second || pair.First[0] == '{' || pair.Second[0] == '{')
            )
        );
    }

    [Theory]
    [InlineData(nameof(Unsupported.WithOutput))]
    [InlineData(nameof(Unsupported.WithData))]
    [InlineData(nameof(Unsupported.WithContext))]
    [InlineData(nameof(Unsupported.WithTuple))]
    [InlineData(nameof(Unsupported.UnderAdmin))]
    public void A_binding_that_it_does_not_support_is_refused(string method) =>
        Assert.Contains(
            method,
            Assert
                .Throws<NotSupportedException>(() => new HostedFunction(typeof(Unsupported).GetMethod(method)))
                .Message
        );

    private static class Unsupported
    {
        [Function(nameof(WithOutput))]
        [QueueOutput("out")]
        public static Task<string> WithOutput([QueueTrigger("in")] string message) => Task.FromResult(message);

        [Function(nameof(WithTuple))]
        public static Task<(int, int)> WithTuple([ActivityTrigger] int number) => Task.FromResult((number, number));

        [Function(nameof(UnderAdmin))]
        public static Task<IResult> UnderAdmin([HttpTrigger("get", Route = "admin/runs")] HttpRequest request) =>
            Task.FromResult(Results.Ok(request.Path));

        [Function(nameof(WithData))]
        public static Task<Uri> WithData([ActivityTrigger] Uri data) => Task.FromResult(data);

        [Function(nameof(WithContext))]
        public static Task<string> WithContext([QueueTrigger("in")] string message, FunctionContext context) =>
            Task.FromResult(message + context);
    }
}
