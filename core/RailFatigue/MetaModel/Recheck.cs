namespace RailFunctions.Core.RailFatigue.MetaModel;

/// <summary>
/// A segment's life rests on its few worst contacts, and measured track has some that generated track never brings, as
/// at points and crossings. So those get the full computation in place of the meta-model.
/// </summary>
/// <param name="Unchecked">Strange contacts that were too many to compute.</param>
internal sealed record Recheck(IReadOnlyDictionary<ContactState, double[]> Computed, int Unchecked)
{
    private const int Worst = 6,
        MostStrange = 100;

    /// <summary>The mean is one, so by Markov's inequality under a tenth of the generated contacts pass this.</summary>
    private const double Strange = 10;

    /// <summary>For a user's own runs, which the built-in computation must not overrule.</summary>
    public static Recheck None { get; } = new(new Dictionary<ContactState, double[]>(), 0);

    public static Recheck Of(
        IEnumerable<ContactState> contacts,
        IndexModel model,
        Wheelway wheelway,
        RailFatigueSettings settings
    )
    {
        var judged = contacts.Distinct().Select(state => (State: state, Verdict: model.Judge(state))).ToArray();
        ContactState[] strange =
        [
            .. from each in judged
            where each.Verdict.Strangeness > Strange
            orderby each.Verdict.Strangeness descending
            select each.State,
        ];
        IEnumerable<ContactState> worst = judged
            .OrderByDescending(each => each.Verdict.Index)
            .Select(each => each.State)
            .Except(strange.Take(MostStrange))
            .Take(Worst);
        Dictionary<ContactState, double[]> computed = strange
            .Take(MostStrange)
            .Concat(worst)
            .ToDictionary(state => state, state => RegressionPoint.Of(wheelway, state, settings).Indices);
        return new Recheck(computed, strange.Count(state => !computed.ContainsKey(state)));
    }
}
