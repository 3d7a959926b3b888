/* Windows.UI.ViewManagement.UISettings, of which Qt asks only the accent colours.
 * Wine 8 lacks the class, and Qt then crashes before its first window. */

#include <windows.h>

typedef struct { void **methods; } Object;
typedef struct { BYTE alpha, red, green, blue; } Colour;

static HRESULT query(Object *self, REFIID interface_id, Object **found) { *found = self; return S_OK; }
static ULONG count(Object *self) { return 1; }
static HRESULT missing(Object *self) { return E_NOTIMPL; }

/* Every interface begins with these six methods. */
#define INSPECTABLE query, count, count, missing, missing, missing

static HRESULT colour_of(Object *self, int role, Colour *colour) {
    *colour = (Colour){255, 0, 120, 215};
    return S_OK;
}
static Object settings = {(void *[]){INSPECTABLE, colour_of, missing, missing}};

static HRESULT activate(Object *self, Object **made) { *made = &settings; return S_OK; }
static Object factory = {(void *[]){INSPECTABLE, activate}};

__declspec(dllexport) HRESULT DllGetActivationFactory(void *class_name, Object **found) {
    *found = &factory;
    return S_OK;
}
