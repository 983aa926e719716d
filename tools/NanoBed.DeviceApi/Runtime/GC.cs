// Signatures only: a board's start-up code is compiled against these, and never runs on a desk.
#if NANOFRAMEWORK_1_0
using System;

namespace nanoFramework.Runtime.Native;

public static class GC
{
    public static uint Run(bool compactHeap) => throw new NotSupportedException();
}
#endif
