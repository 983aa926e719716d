using System.Runtime.ExceptionServices;

namespace NanoBed.Sparse;

/// <summary>Spreads independent problems over threads, each of which keeps its own solver and operator.</summary>
/// <typeparam name="TWorker">What one thread needs to itself.</typeparam>
public sealed class WorkerPool<TWorker>
{
    private readonly TWorker[] _workers;

    /// <summary>Creates a worker for each thread.</summary>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="createWorker">Makes a worker that shares no solver or operator with the others.</param>
    public WorkerPool(int threads, Func<TWorker> createWorker)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        ArgumentNullException.ThrowIfNull(createWorker);
        _workers = [.. Enumerable.Range(0, threads).Select(_ => createWorker())];
    }

    /// <summary>
    /// Does each item once, in no fixed order, and returns when all are done. The first exception ends the run and is
    /// rethrown as it was. Calls must not overlap.
    /// </summary>
    /// <param name="count">The number of items.</param>
    /// <param name="work">Takes a worker, which no other thread is using, and the item's index.</param>
    public void Run(int count, Action<TWorker, int> work)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(work);
        var taken = -1L;
        try
        {
            Parallel.For(0, Math.Min(_workers.Length, count), (thread, loop) =>
            {
                // Items are taken one at a time, because their solves differ in length.
                long item;
                while (!loop.IsExceptional && (item = Interlocked.Increment(ref taken)) < count)
                {
                    work(_workers[thread], (int)item);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
