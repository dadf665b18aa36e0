namespace RailFunctions.Core.Planning;

/// <summary>
/// Puts jobs into slots of limited capacity at the least total cost. Jobs join one at a time along the cheapest chain
/// of moves that ends in a slot with room, which keeps the whole optimal (successive shortest paths).
/// </summary>
internal sealed class Assignment
{
    private readonly IReadOnlyList<double[]> costs;
    private readonly int[] room;
    private readonly int[] slots;

    /// <summary>
    /// For each pair of slots, the jobs that have been in the first, by the cost of moving to the second.
    /// </summary>
    private readonly PriorityQueue<int, double>[][] moves;

    private Assignment(IReadOnlyList<double[]> costs, int[] capacities)
    {
        (this.costs, room, slots) = (costs, [.. capacities], new int[costs.Count]);
        moves = [.. capacities.Select(_ => capacities.Select(_ => new PriorityQueue<int, double>()).ToArray())];
    }

    /// <param name="costs">For each job, in each slot.</param>
    /// <param name="capacities">Enough for all the jobs.</param>
    /// <returns>Each job's slot.</returns>
    public static int[] Solve(IReadOnlyList<double[]> costs, int[] capacities)
    {
        var assignment = new Assignment(costs, capacities);
        for (int job = 0; job < costs.Count; job++)
        {
            assignment.Add(job);
        }

        return assignment.slots;
    }

    private void Add(int job)
    {
        double[] reach = [.. costs[job]];
        (int From, int Job)[] via = [.. room.Select(_ => (-1, job))];

        // Bellman and Ford. Only a full slot needs anything moved out of it.
        for (int round = 0, changes = 1; round < room.Length && changes > 0; round++)
        {
            changes = 0;
            for (int from = 0; from < room.Length; from++)
            {
                for (int to = 0; to < room.Length && room[from] == 0; to++)
                {
                    if (
                        Cheapest(from, to) is (int moved, double cost)
                        && reach[from] + cost < reach[to] - 1e-11 * (Math.Abs(reach[from]) + Math.Abs(cost))
                    )
                    {
                        (reach[to], via[to], changes) = (reach[from] + cost, (from, moved), changes + 1);
                    }
                }
            }
        }

        int slot = Enumerable.Range(0, room.Length).Where(each => room[each] > 0).MinBy(each => reach[each]);
        room[slot]--;
        for (int step = 0; slot >= 0; slot = via[slot].From, step++)
        {
            Place(
                step < room.Length
                    ? via[slot].Job
                    : throw new InvalidOperationException("The chain of moves doesn't end."),
                slot
            );
        }
    }

    private (int Job, double Cost)? Cheapest(int from, int to)
    {
        while (moves[from][to].TryPeek(out int job, out double cost))
        {
            if (slots[job] == from)
            {
                return (job, cost);
            }

            moves[from][to].Dequeue();
        }

        return null;
    }

    private void Place(int job, int slot)
    {
        slots[job] = slot;
        foreach (int to in Enumerable.Range(0, room.Length).Where(to => to != slot))
        {
            moves[slot][to].Enqueue(job, costs[job][to] - costs[job][slot]);
        }
    }
}
