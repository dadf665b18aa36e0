using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions.Http;

internal sealed class HealthRoute(Responder responder, Store store)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Ready means that blobs, queues and tables all answer. It needs no key, so it tells nothing more.
    /// </summary>
    [Function(nameof(Health))]
    public Task<IResult> Health(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "health")] HttpRequest request
    ) => responder.AnswerAsync(request, async () =>
        {
            using var deadline = new CancellationTokenSource(Patience);
            try
            {
                await Task.WhenAll(
                    store.Inbox.GetPropertiesAsync(cancellationToken: deadline.Token),
                    store.InboxEvents.GetPropertiesAsync(deadline.Token),
                    store
                        .Assets.ListAsync("none", pageSize: 1, cancellation: deadline.Token)
                        .AnyAsync(deadline.Token)
                        .AsTask()
                );
                return Responder.Ok(new HealthView("ready"));
            }
            catch (OperationCanceledException)
            {
                return Responder.Problem(StatusCodes.Status503ServiceUnavailable, "Storage doesn't answer.");
            }
        });
}
