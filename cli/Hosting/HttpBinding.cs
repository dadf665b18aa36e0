using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using RailFunctions.Functions.Http;

namespace RailFunctions.Cli.Hosting;

/// <summary>Puts each HTTP function under <c>/api</c>. No key is asked for, as with <c>func start</c>.</summary>
internal static class HttpBinding
{
    public static void Map(WebApplication app, IEnumerable<HostedFunction> functions)
    {
        app.Use(
            (context, next) =>
                IsForeign(context.Request)
                    ? Responder
                        .Problem(
                            StatusCodes.Status403Forbidden,
                            "The local host answers only this machine's own requests."
                        )
                        .ExecuteAsync(context)
                    : next(context)
        );
        app.UseStatusCodePages(empty =>
            Responder
                .Problem(empty.HttpContext.Response.StatusCode, "No route has this method and path.")
                .ExecuteAsync(empty.HttpContext)
        );
        foreach (HostedFunction function in functions)
        {
            if (function.Trigger is HttpTriggerAttribute http)
            {
                app.MapMethods(
                        $"/api/{http.Route}",
                        http.Methods!.Select(method => method.ToUpperInvariant()),
                        async context =>
                        {
                            var call = new Invocation(context.Request, Cancellation: context.RequestAborted);
                            await ((IResult)(await function.InvokeAsync(context.RequestServices, call))!).ExecuteAsync(
                                context
                            );
                        }
                    )
                    .WithDisplayName(function.Name);
            }
        }
    }

    /// <summary>
    /// With no keys, a web page in the user's browser could otherwise post here, or rebind its name to here.
    /// </summary>
    private static bool IsForeign(HttpRequest request) =>
        request.Host.Host.ToLowerInvariant() is not ("127.0.0.1" or "localhost" or "[::1]")
        || request.Headers.Origin.Any(origin =>
            !string.Equals(origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
        );
}
