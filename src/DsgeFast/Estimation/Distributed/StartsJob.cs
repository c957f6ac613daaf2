using DsgeFast.Estimation.Modes;

namespace DsgeFast.Estimation.Distributed;

/// <summary>The starts of a search for the mode, dealt out to the ranks.</summary>
internal sealed class StartsJob(Ranks ranks, int[] starts, StartPlan plan)
{
    public void WriteRequest(int rank, MessageWriter request)
    {
        request.Put(plan.Seed);
        request.PutAll<double>(plan.First ?? []);
        request.Put(plan.BeginsWithoutGradient);
        request.PutAll<int>([.. ranks.DealtTo(rank, starts.Length).Select(k => starts[k])]);
    }

    public static void Handle(DensityFactory densities, MessageReader request, MessageWriter answer)
    {
        long seed = request.Take<long>();
        double[] first = request.TakeAll<double>();
        bool beginsWithoutGradient = request.Take<bool>();
        int[] numbers = request.TakeAll<int>();

        StartPlan plan = new(seed, first.Length > 0 ? first : null, beginsWithoutGradient);
        Climber climber = new(densities, CancellationToken.None);
        Summit[] summits = climber.ClimbFrom(numbers, plan);

        answer.Put(densities.Evaluations);
        foreach (Summit summit in summits)
        {
            answer.PutAll<double>(summit.Point);
            answer.Put(summit.Value);
            answer.Put(summit.IsStalled);
        }
    }

    /// <summary>The summits, in the order of the starts.</summary>
    public Summit[] Collect(MessageReader[] answers, Action<long> count)
    {
        foreach (MessageReader answer in answers)
        {
            count(answer.Take<long>());
        }

        Summit[] summits = new Summit[starts.Length];
        for (int start = 0; start < starts.Length; start++)
        {
            MessageReader answer = answers[ranks.OwnerOf(start)];
            double[] point = answer.TakeAll<double>();
            double value = answer.Take<double>();
            bool isStalled = answer.Take<bool>();
            summits[start] = new Summit(point, value, isStalled);
        }

        return summits;
    }
}
