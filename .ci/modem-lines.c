/* Preloaded into Wine, this gives the simulated Uno's pseudo-terminal the modem lines of a real serial port.
 * Windows programs set DTR and RTS as they open a port, and a pseudo-terminal refuses that. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <sys/ioctl.h>

int ioctl(int file, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    int (*system_ioctl)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
    int result = system_ioctl(file, request, argument);
    if (result == 0 || errno != ENOTTY)
        return result;
    if (request == TIOCMGET)
        *(int *)argument = TIOCM_DTR | TIOCM_RTS | TIOCM_DSR | TIOCM_CTS;
    return request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC ? 0 : result;
}
