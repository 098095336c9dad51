using System.Runtime.ExceptionServices;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// Trains one model. Each member of a committee holds out another fifth of the days, which stop its training and then
/// calibrate the committee. Members run side by side, each from its own seed, so threads do not change the outcome.
/// </summary>
/// <param name="study">A valid study with its defaults.</param>
/// <param name="progress">Counts epochs.</param>
/// <param name="threads">The threads to use, and the token that cancels them.</param>
internal sealed class Coach(ForecastTrainingStudy study, ProgressTracker progress, ParallelOptions threads)
{
    public const int MostMembers = 5;

    private readonly double[] levels = [.. study.Levels];

    /// <summary>Learns from the days that have weather, and looks back on all. It sees no other measurement.</summary>
    public (ModelParameters Parameters, List<TrainingCurve> Curves) Train(Day[] known, ForecastMethod method, int seed)
    {
        var days = Array.FindAll(known, day => day.IsUsable && day.Generates);
        var parameters = Sampler.Fit(days, known, levels);
        var forecaster = new Forecaster(parameters, levels);
        var lessons = Lessons(Array.ConvertAll(days, day => parameters.Sample(day, known)), new Random(seed));
        List<ILearner> learners = [.. forecaster.LearnersOf(method)];
        if (study.Intraday)
        {
            learners.Add(forecaster.Intraday);
        }

        var jobs = learners.SelectMany(_ => lessons, (learner, lesson) => (Learner: learner, Lesson: lesson)).ToArray();
        var outcomes = SideBySide(jobs, job => Teach(forecaster, job.Learner, job.Lesson)).Chunk(lessons.Length);
        foreach (var (learner, committee) in learners.Zip(outcomes))
        {
            var members = committee.Select(one => one.Trained.Member);
            if (learner is IQuantileLearner)
            {
                var shifts = Calibration.Fit([.. committee.SelectMany(one => one.HeldOut)], levels);
                parameters.Committees.Add(
                    new Committee { Learner = learner.Name, Members = { members }, Shifts = { shifts } });
            }
            else
            {
                parameters.IntradayMembers.Add(members);
            }
        }

        return (parameters, [.. outcomes.Select(committee => committee[0].Trained.Curve).OfType<TrainingCurve>()]);
    }

    private static (Trained Trained, IEnumerable<(float[] Measured, float[] Quantiles)> HeldOut) Teach(
        Forecaster forecaster, ILearner learner, Lesson lesson)
    {
        var trained = learner.Train(lesson);
        var quantiles = learner is IQuantileLearner dayAhead
            ? forecaster.Forecast(dayAhead, trained.Member, lesson.HeldOut, lesson.Cancellation)
            : [];
        return (trained, lesson.HeldOut.Select(sample => sample.Day.Measured).Zip(quantiles));
    }

    private Lesson[] Lessons(Sample[] days, Random random)
    {
        random.Shuffle(days);
        return [.. Enumerable.Range(0, study.MemberCount).Select(member => new Lesson(
            [.. days.Where((_, i) => i % MostMembers != member)],
            [.. days.Where((_, i) => i % MostMembers == member)],
            random.Next(),
            study.MaxEpochs,
            progress,
            threads.CancellationToken))];
    }

    private TResult[] SideBySide<TJob, TResult>(TJob[] jobs, Func<TJob, TResult> run)
    {
        var results = new TResult[jobs.Length];
        try
        {
            Parallel.For(0, jobs.Length, threads, i => results[i] = run(jobs[i]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
