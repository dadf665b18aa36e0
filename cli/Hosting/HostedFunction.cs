using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Extensions.Abstractions;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;

namespace RailFunctions.Cli.Hosting;

/// <summary>What a trigger hands to a function.</summary>
/// <param name="Trigger">The value of the parameter that has the trigger's attribute.</param>
/// <param name="Input">An orchestration's input.</param>
internal sealed record Invocation(object? Trigger, object? Input = null, CancellationToken Cancellation = default);

/// <summary>
/// A <c>[Function]</c> method with each of its parameters bound. Anything that can't be bound is refused.
/// </summary>
internal sealed class HostedFunction
{
    private readonly MethodInfo method;
    private readonly Func<IServiceProvider, Invocation, object?>[] arguments;

    public HostedFunction(MethodInfo method)
    {
        this.method = method;
        Name = method.GetCustomAttribute<FunctionAttribute>()!.Name;
        ParameterInfo[] parameters = method.GetParameters();
        ParameterInfo trigger = parameters.Where(each => each.IsDefined(typeof(TriggerBindingAttribute))).ToArray()
            is [var only]
            ? only
            : throw Refusal("it needs exactly one trigger");
        Trigger = trigger.GetCustomAttribute<TriggerBindingAttribute>()!;
        InputType = Trigger switch
        {
            // The Functions host keeps routes under admin/ and runtime/ for itself.
            HttpTriggerAttribute { Route: string route, Methods: [_, ..] }
                when trigger.ParameterType == typeof(HttpRequest)
                    && route.Split('/')[0] is not ("admin" or "runtime") => typeof(HttpRequest),
            QueueTriggerAttribute { Connection: null } when trigger.ParameterType == typeof(string) => typeof(string),
            TimerTriggerAttribute when trigger.ParameterType == typeof(TimerInfo) => typeof(TimerInfo),

            // The Functions host disables an activity whose input is a record named "data".
            ActivityTriggerAttribute when trigger.Name != "data" => trigger.ParameterType,
            OrchestrationTriggerAttribute
                when parameters is [{ ParameterType: var context }, var input]
                    && context == typeof(TaskOrchestrationContext) => input.ParameterType,
            _ => throw Refusal($"it uses {Trigger.GetType().Name} in a way that isn't supported"),
        };
        if (
            !method.IsPublic
            || !method.ReturnType.IsAssignableTo(typeof(Task))
            || method.IsDefined(typeof(BindingAttribute))
        )
        {
            throw Refusal("it must be public and return a Task, with no output binding");
        }

        if (new[] { InputType, ResultType }.Any(type => type?.IsAssignableTo(typeof(ITuple)) == true))
        {
            throw Refusal("the Functions worker would silently empty its tuple");
        }

        arguments =
        [
            .. parameters.Select(parameter => parameter == trigger ? (_, call) => call.Trigger : Bind(parameter)),
        ];
    }

    public string Name { get; }

    public TriggerBindingAttribute Trigger { get; }

    public Type InputType { get; }

    /// <summary>What the returned task holds, or null for a plain task.</summary>
    public Type? ResultType => method.ReturnType.GenericTypeArguments.FirstOrDefault();

    public static IReadOnlyList<HostedFunction> In(Assembly assembly) =>
        [
            .. assembly
                .GetTypes()
                .SelectMany(type =>
                    type.GetMethods(
                        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static
                    )
                )
                .Where(method => method.IsDefined(typeof(FunctionAttribute)))
                .Select(method => new HostedFunction(method)),
        ];

    /// <summary>Creates the function's class afresh for each call, as the Functions worker does.</summary>
    public async Task<object?> InvokeAsync(IServiceProvider services, Invocation call)
    {
        object? instance = method.IsStatic ? null : ActivatorUtilities.CreateInstance(services, method.DeclaringType!);
        object?[] values = [.. arguments.Select(argument => argument(services, call))];
        var task = (Task)method.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, values, null)!;
        await task;
        return ResultType is null ? null : method.ReturnType.GetProperty(nameof(Task<>.Result))!.GetValue(task);
    }

    private Func<IServiceProvider, Invocation, object?> Bind(ParameterInfo parameter) =>
        (parameter.GetCustomAttribute<BindingAttribute>(), Trigger) switch
        {
            (null, OrchestrationTriggerAttribute) => (_, call) => call.Input,
            (DurableClientAttribute, not OrchestrationTriggerAttribute)
                when parameter.ParameterType == typeof(DurableTaskClient) => (services, _) =>
                services.GetRequiredService<DurableTaskClient>(),
            (null, _) when parameter.ParameterType == typeof(CancellationToken) => (_, call) => call.Cancellation,
            (null, HttpTriggerAttribute http)
                when parameter.ParameterType == typeof(string) && http.Route!.Contains($"{{{parameter.Name}}}") => (
                _,
                call
            ) => ((HttpRequest)call.Trigger!).RouteValues[parameter.Name!],
            _ => throw Refusal($"its parameter '{parameter.Name}' has a binding that isn't supported"),
        };

    private NotSupportedException Refusal(string reason) =>
        new($"The local host can't run the function {Name}: {reason}.");
}
